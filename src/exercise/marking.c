#include "exercise/marking.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "read/folder.h"

static bool add_file(void *context, const char *path, Error *error)
{
    Gradebook *book = context;
    if (!GROW(book->files, book->capacity, book->count + 1, error))
        return false;
    MarkedFile *file = &book->files[book->count++];
    *file = (MarkedFile){0};
    file->path = arena_string(&file->arena, path);
    return arena_ok(&file->arena, error);
}

static bool add_from_folder(void *context, const char *path, Error *error)
{
    static const char *const others[] = {".sheet", ".csv", ".png", ".jpg", ".jpeg", ".gif", ".svg"};
    const char *ending = strrchr(path, '.');
    bool other = strrchr(path, '/')[1] == '.';
    for (int i = 0; ending && i < COUNT_OF(others); i++)
        other |= strcasecmp(ending, others[i]) == 0;
    ((Gradebook *)context)->passed_over += other;
    return other || add_file(context, path, error);
}

bool gradebook_add(Gradebook *book, const char *path, Task *task, Error *error)
{
    return text_file_is_folder(path) ? folder_each(path, add_from_folder, book, task, error)
                                     : add_file(book, path, error);
}

double homework_points(const Homework *homework)
{
    double points = 0;
    for (int i = 0; i < homework->count; i++)
        points += homework->items[i].points;
    return points;
}

static bool mark_submission(MarkedFile *file, const Submission *submission, Error *error)
{
    const Homework *homework = submission->homework;
    file->student = submission->student;
    file->other_version = submission->other_version;
    if (submission->stray_id)
        file->stray_id = arena_string(&file->arena, submission->stray_id);
    for (int i = 0; i < homework->count; i++) {
        bool changed = submission->changed[i];
        file->misread = submission->faults[i] && !changed && !file->misread ? i + 1 : file->misread;
        Feedback feedback = {.mistake = "an answer in the wrong form"};
        if (submission->faults[i])
            prose_add(&feedback.why, "The answer cannot be read: %s.", submission->faults[i]);
        else if (!exercise_mark(&submission->exercises[i], &submission->answers[i], &feedback,
                                error))
            return false;
        if (changed)
            feedback.why = (Prose){"The file was made for a sheet without this exercise as it is."};
        file->marks[i] = (ItemMark){feedback.score, feedback.mistake,
                                    arena_string(&file->arena, feedback.why.text), changed};
        file->score += feedback.score * homework->items[i].points;
    }
    file->score /= homework_points(homework);
    return true;
}

static bool mark_file(void *context, int worker, int index, Error *error)
{
    (void)worker;
    Gradebook *book = context;
    MarkedFile *file = &book->files[index];
    Submission *submission = submission_open(book->homework, file->path, error);
    if (!submission || submission->unrelated)
        file->unreadable =
            submission ? "it answers another sheet" : arena_string(&file->arena, error->message);
    /* A usage error is the refusal to write over this file. */
    bool ok = submission ? submission->unrelated || mark_submission(file, submission, error)
                         : error->kind == ERROR_FAILED;
    submission_free(submission);
    return ok && arena_ok(&file->arena, error);
}

static int by_student(const void *left, const void *right)
{
    const MarkedFile *a = left;
    const MarkedFile *b = right;
    int order = folder_compare(a->student.folded, b->student.folded);
    return order ? order : folder_compare(a->path, b->path);
}

static bool is_as_good(const MarkedFile *a, const MarkedFile *b)
{
    return a->score != b->score ? a->score > b->score : a->other_version <= b->other_version;
}

bool gradebook_mark(Gradebook *book, Task *task, Error *error)
{
    task_begin(task, "marking", book->count);
    if (!task_for_each(task, book->count, mark_file, book, error))
        return false;
    if (book->count)
        qsort(book->files, book->count, sizeof *book->files, by_student);
    for (int index = 0; index < book->count; index++) {
        MarkedFile *file = &book->files[index];
        file->counted = -1;
        for (int i = 0; !file->unreadable && i < book->count; i++) {
            const MarkedFile *other = &book->files[i];
            if (!other->unreadable && other->student.key == file->student.key &&
                (file->counted < 0 || is_as_good(other, &book->files[file->counted])))
                file->counted = i;
        }
        book->students += file->counted == index;
    }
    return true;
}

void gradebook_free(Gradebook *book)
{
    for (int i = 0; i < book->count; i++)
        arena_free(&book->files[i].arena);
    free(book->files);
}

ItemSummary gradebook_summary(const Gradebook *book, int item)
{
    ItemSummary summary = {0};
    for (int i = 0; i < book->count; i++) {
        if (!gradebook_counts(book, i) || book->files[i].marks[item].changed)
            continue;
        const ItemMark *mark = &book->files[i].marks[item];
        summary.students++;
        summary.mean += mark->score;
        int made_by = 0;
        for (int j = i; mark->mistake && j < book->count; j++) {
            const ItemMark *other = &book->files[j].marks[item];
            made_by += gradebook_counts(book, j) && !other->changed && other->mistake &&
                       strcmp(other->mistake, mark->mistake) == 0;
        }
        if (made_by > summary.made_by) {
            summary.made_by = made_by;
            summary.mistake = mark->mistake;
        }
    }
    summary.mean = summary.students ? summary.mean / summary.students : NAN;
    return summary;
}
