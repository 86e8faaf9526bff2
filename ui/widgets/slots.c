#include "ui/widgets/slots.h"

int slots_count(const Slots *slots, int machine)
{
    int limit = instance_slots(slots->instance, machine);
    return limit == SLOTS_UNLIMITED ? holdings_count(slots->holdings, machine) : limit;
}

void slots_write(Pen *pen, const Slots *slots, int machine, int slot)
{
    if (slot >= holdings_count(slots->holdings, machine)) {
        pen_cell(pen, FREE_SLOT_STYLE, slots->jobs.width, MARK_FREE_SLOT);
        return;
    }
    int job = holdings_of(slots->holdings, machine)[slot];
    pen_name_cell(pen, slots->style_of(slots->context, job, machine), slots->jobs.width,
                  roster_label(&slots->jobs, job).text);
}

void slots_write_row(Pen *pen, const Slots *slots, int machine, int width)
{
    Pen row = pen_lines(pen->canvas, pen_take(pen, width));
    int held = holdings_count(slots->holdings, machine);
    if (slots_row_width(slots) <= row.area.width)
        for (int slot = 0; slot < slots_count(slots, machine); slot++, row.x++)
            slots_write(&row, slots, machine, slot);
    else if (instance_slots(slots->instance, machine) == SLOTS_UNLIMITED)
        pen_try(&row, INK_FAINT, "%d", held);
    else
        pen_try(&row, INK_FAINT, "%d of %d", held, slots_count(slots, machine));
}
