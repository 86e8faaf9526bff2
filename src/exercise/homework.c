/* Reads a sheet, and names each student's draws. */
#include "exercise/homework.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <utf8proc.h>

#include "base/text.h"
#include "exercise/parts.h"
#include "model/family.h"
#include "process/rule.h"
#include "read/entries.h"
#include "read/instance_file.h"
#include "read/mail.h"

#define DIGEST_START UINT64_C(0xcbf29ce484222325)

enum {
    MOST_POINTS = 1000,
    MOST_SIZE = 1000000000,
    LONGEST_ID = 40,
    WRAPPED = 60, /* no mail program wraps a line at fewer columns */
};

typedef enum {
    KEY_ID,
    KEY_KIND,
    KEY_INSTANCE,
    KEY_SAY,
    KEY_POINTS,
    KEY_RULE,
    KEY_MACHINES,
    KEY_BINS,
    KEY_JOBS,
    KEY_BALLS,
    KEY_K,
    KEY_SLOTS,
    KEY_COUNT,
} ItemKey;

static const char *const item_keys[] = {"id",   "kind",     "instance", "say",  "points",
                                        "rule", "machines", "bins",     "jobs", "balls",
                                        "k",    "slots",    NULL};

typedef struct {
    Homework *homework;
    const char *path;
    unsigned seen;                           /* the keys of this part */
    bool parted;                             /* the last entry was "---" */
    size_t lines[HOMEWORK_ITEMS][KEY_COUNT]; /* 0 for a key that is not given */
} Reader;

/* FNV-1a. It names the draws, so it is written out here and never changes. */
static uint64_t digest(uint64_t hash, const char *text)
{
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    return hash;
}

static uint64_t digest_number(uint64_t hash, double number)
{
    char text[32];
    snprintf(text, sizeof text, "%.9g,", number);
    return digest(hash, text);
}

bool student_named(Student *student, const char *name, Error *error)
{
    *student = (Student){.key = DIGEST_START};
    utf8proc_uint8_t *folded = NULL;
    if (strlen(name) >= STUDENT_NAME ||
        utf8proc_map((const utf8proc_uint8_t *)name, 0, &folded,
                     UTF8PROC_NULLTERM | UTF8PROC_STABLE | UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT |
                         UTF8PROC_CASEFOLD | UTF8PROC_IGNORE) < 0)
        return FAIL(error, "a student's name is UTF-8 of less than %d bytes", STUDENT_NAME);
    char letters[STUDENT_NAME] = "";
    for (const utf8proc_uint8_t *at = folded; *at; at++) {
        if (*at > ' ')
            student->key = digest(student->key, (char[]){(char)*at, '\0'});
        if (*at > '~' || isalnum(*at))
            APPEND(letters, "%c", *at);
    }
    text_copy(student->folded, sizeof student->folded, letters);
    free(folded);
    for (char *out = student->name; *(name += strspn(name, " \t\r\n"));) {
        size_t length = strcspn(name, " \t\r\n");
        if (out > student->name)
            *out++ = ' ';
        out = mempcpy(out, name, length);
        name += length;
    }
    return student->key != DIGEST_START || FAIL(error, "the student's name is empty");
}

bool homework_draw(Exercise *drawn, const Homework *homework, int item, uint64_t student,
                   Error *error)
{
    return exercise_draw(drawn, &homework->items[item].exercise, student,
                         digest(DIGEST_START, homework->items[item].id), homework->seed, error);
}

static uint64_t digest_instance(uint64_t hash, const Exercise *exercise)
{
    const Instance *instance = exercise->instance;
    for (int machine = 0; machine < exercise->machines; machine++)
        hash = digest_number(digest_number(hash, instance->speeds[machine]),
                             instance->slots ? instance->slots[machine] : 0);
    for (int job = 0; job < exercise->jobs; job++) {
        const Law *law = instance_law(instance, job);
        hash = digest_number(hash, allowed_set(instance, job));
        for (int i = 0; i < law->outcome_count; i++)
            hash = digest_number(digest_number(hash, law->outcomes[i].value),
                                 law->outcomes[i].probability);
    }
    return digest_number(hash, instance->scenario_count);
}

static void find_version(Homework *homework)
{
    uint64_t sum = 0;
    for (int i = 0; i < homework->count; i++) {
        const Exercise *exercise = &homework->items[i].exercise;
        const int numbers[] = {homework->seed, exercise->machines, exercise->jobs,
                               exercise->k,    exercise->slots,    exercise->leftmost};
        uint64_t hash = digest(digest(DIGEST_START, homework->items[i].id), exercise->kind->name);
        for (int j = 0; j < COUNT_OF(numbers); j++)
            hash = digest_number(hash, numbers[j]);
        hash = exercise->own ? digest_instance(hash, exercise) : hash;
        snprintf(homework->items[i].digest, sizeof homework->items[i].digest, "%08x",
                 (unsigned)(hash ^ hash >> 32));
        sum += hash;
    }
    snprintf(homework->version, sizeof homework->version, "%08x", (unsigned)(sum ^ sum >> 32));
}

/* What the working folder holds must not matter, so a family comes before any file. */
static const Instance *open_instance(const Reader *reader, const char *text, Error *error)
{
    JsonSpan json;
    if (*text == '{')
        return json_span_open(&json, text, strlen(text), error)
                   ? instance_from_span(json, NULL, error)
                   : NULL;
    if (family_find(text) || !reader->path)
        return family_open(text, error);
    const char *slash = *text == '/' ? NULL : strrchr(reader->path, '/');
    char path[2 * LIMIT_NAME];
    snprintf(path, sizeof path, "%.*s%s%s", slash ? (int)(slash + 1 - reader->path) : 0,
             reader->path, !slash && *text == '-' ? "./" : "", text);
    return instance_open(path, NULL, error);
}

static bool set_kind(Exercise *exercise, const char *name, Error *error)
{
    Prose names = {0};
    for (int i = 0; (exercise->kind = exercise_kind_at(i)); i++) {
        if (strcmp(name, exercise->kind->name) == 0)
            return true;
        prose_add(&names, "%s%s", i ? ", " : "", exercise->kind->name);
    }
    return FAIL(error, "there is no kind \"%.40s\"; the kinds are %.200s", name, names.text);
}

static bool set_rule(Exercise *exercise, const char *text, Error *error)
{
    Rule rule;
    if (!rule_parse(&rule, text, error) ||
        (rule.form->kind != RULE_LEFT && rule.form->kind != RULE_GREEDY) || rule.choices < 2 ||
        rule.second_chance < 1)
        return FAIL(error,
                    "the rules for an exercise are two, greedy:d=D and left:d=D, not \"%.40s\"",
                    text);
    exercise->k = rule.choices;
    exercise->leftmost = rule.form->kind == RULE_LEFT;
    return true;
}

static bool set_id(Homework *homework, HomeworkItem *item, const char *id, Error *error)
{
    item->id = id;
    for (const HomeworkItem *other = homework->items; other < item; other++)
        if (other->id && strcmp(id, other->id) == 0)
            return FAIL(error, "the exercise on line %zu has the id \"%.40s\" too", other->line,
                        id);
    return (*id && strlen(id) <= LONGEST_ID) ||
           FAIL(error, "an id is a word of up to %d bytes", LONGEST_ID);
}

static bool set_in_item(Reader *reader, ItemKey key, const char *value, Error *error)
{
    HomeworkItem *item = &reader->homework->items[reader->homework->count - 1];
    Exercise *exercise = &item->exercise;
    switch (key) {
    case KEY_ID:
        return set_id(reader->homework, item, value, error);
    case KEY_KIND:
        return set_kind(exercise, value, error);
    case KEY_INSTANCE:
        exercise->instance = open_instance(reader, value, error);
        return exercise->instance != NULL;
    case KEY_SAY:
        item->say = value;
        return true;
    case KEY_POINTS:
        return (law_read_number(&value, &item->points) && !*value && item->points > 0 &&
                item->points <= MOST_POINTS) ||
               FAIL(error, "points are a number above 0 and up to %d", MOST_POINTS);
    case KEY_RULE:
        return set_rule(exercise, value, error);
    default:
        return entries_whole(value, 1, MOST_SIZE,
                             key <= KEY_BINS    ? &exercise->machines
                             : key <= KEY_BALLS ? &exercise->jobs
                             : key == KEY_K     ? &exercise->k
                                                : &exercise->slots,
                             error);
    }
}

/* The key's place among those that end with NULL, or -1 after a failure. */
static int find_key(Reader *reader, const char *key, const char *const *keys, Error *error)
{
    Prose known = {0};
    for (int i = 0; keys[i]; i++) {
        prose_add(&known, "%s%s", i ? ", " : "", keys[i]);
        if (strcmp(key, keys[i]) != 0)
            continue;
        if (reader->seen >> i & 1) {
            FAIL(error, "\"%s\" is given twice; is a \"---\" missing?", key);
            return -1;
        }
        reader->seen |= 1U << i;
        return i;
    }
    FAIL(error, "%s no key \"%.40s\", only %.200s",
         reader->homework->count ? "an exercise has" : "before the first \"---\" there is", key,
         known.text);
    return -1;
}

/* One of the keys from KEY_RULE on, which mean something only once the kind is known. */
static bool check_size(const Exercise *exercise, ItemKey key, Error *error)
{
    const ExerciseKind *kind = exercise->kind;
    bool is_k = key == KEY_RULE || key == KEY_K;
    SizeRange range = is_k ? kind->k : key <= KEY_BINS ? kind->machines : kind->jobs;
    int size = is_k ? exercise->k : key <= KEY_BINS ? exercise->machines : exercise->jobs;
    if (exercise->instance && !is_k)
        return FAIL(error, "give \"instance\" or \"%s\", not both", item_keys[key]);
    if (key == KEY_SLOTS ? kind != &reserve_exercise
                         : !range.most || (key == KEY_RULE && kind != &throw_exercise))
        return FAIL(error, "the kind %s has no \"%s\"", kind->name, item_keys[key]);
    if (exercise->instance && kind == &reserve_exercise)
        range.most = EXERCISE_MACHINES;
    return key == KEY_SLOTS || (size >= range.least && size <= range.most) ||
           FAIL(error, "too %s: the kind %s takes \"%s\"%s from %d to %d, not %d",
                size > range.most ? "large to mark exactly" : "small to be worth doing", kind->name,
                item_keys[key], key == KEY_RULE ? " with d" : "", range.least, range.most, size);
}

static bool check_item(HomeworkItem *item, const size_t *lines, Error *error)
{
    Exercise *exercise = &item->exercise;
    if (!item->id || !exercise->kind)
        return FAIL(error, "line %zu: this exercise has no \"%s\"", item->line,
                    item->id ? "kind" : "id");
    for (ItemKey key = KEY_RULE; key < KEY_COUNT; key++)
        if (lines[key] && !check_size(exercise, key, error))
            return FAIL_AT(error, "line %zu: exercise \"%s\"", lines[key], item->id);
    if (exercise_prepare(exercise, error))
        return true;
    size_t line = lines[exercise->k <= exercise->machines ? KEY_INSTANCE
                        : lines[KEY_K]                    ? KEY_K
                                                          : KEY_RULE];
    return FAIL_AT(error, "line %zu: exercise \"%s\"", line ? line : item->line, item->id);
}

/* An exercise begins with its first key, so a "---" with nothing after it does no harm. */
static bool begin_item(Reader *reader, size_t line, Error *error)
{
    Homework *homework = reader->homework;
    if (homework->count == HOMEWORK_ITEMS)
        return FAIL(error, "a sheet has at most %d exercises", HOMEWORK_ITEMS);
    homework->items[homework->count++] = (HomeworkItem){.points = 1, .line = line};
    reader->seen = 0;
    reader->parted = false;
    return true;
}

static bool read_entry(void *context, const KeyLine *entry, Error *error)
{
    static const char *const heading[] = {"title", "about", "seed", NULL};
    Reader *reader = context;
    Homework *homework = reader->homework;
    if (!entry->key)
        return reader->parted = true;
    if (reader->parted && !begin_item(reader, entry->line, error))
        return false;
    int key = find_key(reader, entry->key, homework->count ? item_keys : heading, error);
    if (key < 0)
        return false;
    if (homework->count) {
        reader->lines[homework->count - 1][key] = entry->line;
        return set_in_item(reader, key, entry->value, error);
    }
    if (key == 2)
        return entries_whole(entry->value, 0, MOST_SIZE, &homework->seed, error);
    *(key == 0 ? &homework->title : &homework->about) = entry->value;
    return true;
}

/* Indents what a mail program has wrapped: a line without a key, after one that had no room for
 * its first word. `out` has twice the text's room. */
static bool mend_wraps(char *out, const char *text)
{
    bool mended = false;
    size_t before = 0;
    while (*text) {
        size_t length = text_file_next_line(text) - text;
        size_t word = strspn(text, "abcdefghijklmnopqrstuvwxyz");
        if (before > WRAPPED / 2 && before + strcspn(text, " \n") > WRAPPED && text[word] != ':' &&
            !strchr(" \t\n#", *text) && strncmp(text, "---", 3) != 0) {
            *out++ = ' ';
            mended = true;
        }
        out = mempcpy(out, text, length);
        text += length;
        before = length;
    }
    return mended;
}

bool homework_parse(Homework *homework, const char *text, const char *path, Error *error)
{
    *homework = (Homework){.title = "Homework", .about = ""};
    Arena *arena = &homework->arena;
    char *plain = arena_string(arena, text);
    char *mended = ARENA_NEW(arena, char, 2 * strlen(text) + 1);
    homework->items = ARENA_NEW(arena, HomeworkItem, HOMEWORK_ITEMS);
    if (!arena_ok(arena, error))
        return false;
    homework->mailed = mail_undo(plain, "kind:");
    homework->mailed |= mend_wraps(mended, plain);
    Reader reader = {.homework = homework, .path = path};
    if (!entries_read(mended, "an exercise", arena, read_entry, &reader, error))
        return false;
    if (homework->count == 0)
        return FAIL(error, "a sheet needs an exercise, after a line \"---\"");
    for (int i = 0; i < homework->count; i++)
        if (!check_item(&homework->items[i], reader.lines[i], error))
            return false;
    find_version(homework);
    return true;
}

const DataFile *homework_file_at(int index)
{
    return data_file_in("sheets/", index);
}

const char *homework_name_at(int index)
{
    static _Thread_local char name[LONGEST_ID];
    const DataFile *file = homework_file_at(index);
    if (file)
        text_file_stem(file->path, name, sizeof name);
    return file ? name : NULL;
}

bool homework_open(Homework *homework, const char *name, Error *error)
{
    bool is_file = access(name, F_OK) == 0 && !text_file_is_folder(name);
    for (int i = 0; !is_file && homework_name_at(i); i++)
        if (strcmp(name, homework_name_at(i)) == 0)
            return homework_parse(homework, homework_file_at(i)->text, NULL, error);
    *homework = (Homework){0};
    TextFile file = {0};
    bool ok = text_file_read(&file, name, NULL, error) &&
              homework_parse(homework, file.text, name, error);
    text_file_free(&file);
    return ok || FAIL_AT(error, "%s", text_file_name(name));
}

void homework_free(Homework *homework)
{
    for (int i = 0; i < homework->count; i++)
        exercise_free(&homework->items[i].exercise);
    arena_free(&homework->arena);
    homework->count = 0;
}
