/* A table for a terminal that has only ASCII. */
#include "base/ascii.h"
#include "cli/frame.h"

static void spell(Table *table, const char **text)
{
    if (*text)
        *text = ascii_spell(*text, &table->arena);
}

void table_make_plain(Table *table)
{
    spell(table, &table->title);
    for (int i = 0; i < table->note_count; i++)
        spell(table, &table->notes[i]);
    for (int column = 0; column < table->column_count; column++) {
        spell(table, &table->columns[column].heading);
        for (size_t row = 0; row < table_rows(table); row++) {
            NumberText room;
            table->cells[row * table->column_count + column].text =
                ascii_spell(table_cell_text(table, row, column, &room), &table->arena);
        }
    }
}
