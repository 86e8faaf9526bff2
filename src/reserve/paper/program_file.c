#include "reserve/paper/program_file.h"

#include "base/text.h"

enum {
    MOST_COEFFICIENTS = 5000000, /* some 200 MB */
};

/* The sets of 1 to `set_size` classes, in ascending order, from 0 on; 0 past the last. */
static ClassSet next_set(const ClassProgram *program, ClassSet set)
{
    uint64_t next = (uint64_t)set + 1;
    while (__builtin_popcountll(next) > program->set_size)
        next += next & -next;
    return next >> program->class_count ? 0 : (ClassSet)next;
}

bool program_file_check(const ClassProgram *program, Error *error)
{
    int64_t sets = 0;
    for (int64_t size = 1, ways = 1; size <= program->set_size; size++) {
        ways = ways * (program->class_count - size + 1) / size;
        sets += ways;
    }
    int jobs = program->instance->jobs.count;
    int64_t coefficients = sets * jobs * (program->class_count + 2);
    return coefficients <= MOST_COEFFICIENTS ||
           FAIL(error,
                "the LP is too large to write: it has %s (%s times %s of classes), %s and up to %s "
                "coefficients, and the limit is %s coefficients",
                text_counted(sets * jobs, "variable").text, text_counted(jobs, "job").text,
                text_counted(sets, "set").text,
                text_counted(jobs + program->class_count + 1, "row").text,
                text_count(coefficients).text, text_count(MOST_COEFFICIENTS).text);
}

static void write_variable(FILE *stream, int job, ClassSet set)
{
    fprintf(stream, "x_%d", job);
    for (; set; set &= set - 1)
        fprintf(stream, "_%d", __builtin_ctz(set));
}

static void write_heading(const ClassProgram *program, FILE *stream)
{
    bool adaptive = program->kind == PROGRAM_ADAPTIVE;
    fprintf(stream, "\\ %s at t = %s\n", adaptive ? "ADAPT-LP, summed over each class," : "F(t)",
            text_exact(program->threshold).text);
    fputs("\\ x_J_A_B is job J's share of the set of classes {A, B}. All count from 0.\n", stream);
    for (int index = 0; index < program->class_count; index++)
        fprintf(stream, "\\ Class %d has the speed %s, and a total speed of %s.\n", index,
                text_exact(program->speeds[index]).text, text_exact(program->powers[index]).text);
    fprintf(stream,
            "\\ class_C: the mean of the sizes that %s, over t times %s total speed.\n"
            "\\ exceptional: the mean time of the sizes too large for a job's classes, over t.\n",
            adaptive ? "class C carries" : "need class C or a faster one",
            adaptive ? "its" : "their");
}

static void write_row(const ClassProgram *program, int row, FILE *stream)
{
    const Instance *instance = program->instance;
    bool empty = true;
    if (row < program->class_count)
        fprintf(stream, " class_%d:\n", row);
    else
        fputs(" exceptional:\n", stream);
    for (int job = 0; job < instance->jobs.count; job++) {
        int block = instance_block_of(instance, job);
        for (ClassSet set = 0; (set = next_set(program, set));) {
            RowFill fill = {0};
            program_add_rows(program, (Pick){block, set, 1}, &fill);
            double value = row_value(&fill, row, program->class_count);
            if (value <= 0)
                continue;
            fprintf(stream, "  + %.17g ", value);
            write_variable(stream, job, set);
            putc('\n', stream);
            empty = false;
        }
    }
    fputs(empty ? "  0 x_0_0 <= 1\n" : "  <= 1\n", stream);
}

static void write_bars(const ClassProgram *program, FILE *stream)
{
    fputs("Bounds\n\\ A job is barred from a class where its mean time alone passes t.\n", stream);
    for (int job = 0; job < program->instance->jobs.count; job++) {
        int block = instance_block_of(program->instance, job);
        for (int index = 0; index < program->class_count; index++)
            if (program_bars(program, program->threshold, block, index))
                fprintf(stream, " x_%d_%d = 0\n", job, index);
    }
}

void program_file_write(const ClassProgram *program, FILE *stream)
{
    write_heading(program, stream);
    fputs("Minimize\n nothing: 0 x_0_0\nSubject To\n", stream);
    for (int row = 0; row <= program->class_count; row++)
        write_row(program, row, stream);
    for (int job = 0; job < program->instance->jobs.count; job++) {
        int terms = 0;
        fprintf(stream, " job_%d:", job);
        for (ClassSet set = 0; (set = next_set(program, set));) {
            fputs(++terms % 8 ? " + " : "\n  + ", stream);
            write_variable(stream, job, set);
        }
        fputs(" = 1\n", stream);
    }
    if (program->kind == PROGRAM_ADAPTIVE)
        write_bars(program, stream);
    fputs("End\n", stream);
}
