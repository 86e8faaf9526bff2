#include "exercise/marking.h"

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

bool gradebook_add(Gradebook *book, const char *path, Task *task, Error *error)
{
    return text_file_is_folder(path) ? folder_each(path, add_file, book, task, error)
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
        file->misread = submission->faults[i] && !file->misread ? i + 1 : file->misread;
        Feedback feedback = {.mistake = "an answer in the wrong form"};
        if (submission->faults[i])
            prose_add(&feedback.why, "The answer cannot be read: %s.", submission->faults[i]);
        else if (!exercise_mark(&submission->exercises[i], &submission->answers[i], &feedback,
                                error))
            return false;
        file->marks[i] = (ItemMark){feedback.score, feedback.mistake,
                                    arena_string(&file->arena, feedback.why.text)};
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
    if (!submission)
        file->unreadable = arena_string(&file->arena, error->message);
    bool ok = submission ? mark_submission(file, submission, error) : error->kind != ERROR_MEMORY;
    submission_free(submission);
    return ok && arena_ok(&file->arena, error);
}

bool gradebook_mark(Gradebook *book, Task *task, Error *error)
{
    task_begin(task, "marking", book->count);
    if (!task_for_each(task, book->count, mark_file, book, error))
        return false;
    for (MarkedFile *file = book->files; file < book->files + book->count; file++) {
        file->counted = -1;
        for (int i = 0; !file->unreadable && i < book->count; i++) {
            const MarkedFile *other = &book->files[i];
            if (!other->unreadable && other->student.key == file->student.key &&
                (file->counted < 0 ||
                 other->other_version <= book->files[file->counted].other_version))
                file->counted = i;
        }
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
        if (!gradebook_counts(book, i))
            continue;
        const ItemMark *mark = &book->files[i].marks[item];
        summary.students++;
        summary.mean += mark->score;
        int made_by = 0;
        for (int j = i; mark->mistake && j < book->count; j++) {
            const char *other = book->files[j].marks[item].mistake;
            made_by += gradebook_counts(book, j) && other && strcmp(other, mark->mistake) == 0;
        }
        if (made_by > summary.made_by) {
            summary.made_by = made_by;
            summary.mistake = mark->mistake;
        }
    }
    summary.mean /= summary.students ? summary.students : 1;
    return summary;
}
