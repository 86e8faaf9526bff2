#include "session/bins_settings.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

#define MOST_LIVE_BINS 1e6
#define MOST_LIVE_SERVERS 1e4
#define MOST_QUEUE_SPEED 1e6
#define LEAST_SIZE 100
#define MOST_SIZE 1e7
#define TRIED_DRAWS 64

const char *const bins_view_names[] = {"Balls", "Gap", "Growth", "Shares", "Queues", "Saved", NULL};

static bool read_rules(Setup *setup, const char *text, Error *error)
{
    setup->rule_count = 0;
    while (*(text += strspn(text, ", "))) {
        SetupWord rule;
        int length = (int)strcspn(text, ", ");
        snprintf(rule.text, sizeof rule.text, "%.*s", length, text);
        text += length;
        for (int i = 0; i < setup->rule_count; i++)
            if (strcmp(setup->rules[i].name, rule.text) == 0)
                return FAIL(error, "the rule %.60s is given twice", rule.text);
        if (setup->rule_count == LIVE_RULES)
            return FAIL(error, "at most %d rules fit side by side", LIVE_RULES);
        if (!setup_read(setup, "rule", rule.text, error))
            return false;
    }
    return setup->rule_count > 0 || FAIL(error, "name a rule, such as one or two");
}

BinsSettings bins_usual(void)
{
    Error never;
    BinsSettings settings = {.setups = {{.process = PROCESS_THROW, .bins = 16},
                                        {.process = PROCESS_QUEUE, .bins = 10, .load = 0.9}},
                             .most_bins = MOST_SIZE};
    read_rules(&settings.setups[PROCESS_THROW], "one two", &never);
    read_rules(&settings.setups[PROCESS_QUEUE], "one two shortest", &never);
    return settings;
}

static bool read_within(const char *name, const char *text, double least, double most,
                        double *value, Error *error)
{
    return setup_read_number(text, value, error) &&
           ((*value >= least && *value <= most) ||
            FAIL(error, "%s must be from %s to %s here", name, text_count((int64_t)least).text,
                 text_count((int64_t)most).text));
}

static double most_speed(const BinsSettings *settings)
{
    return settings->view == BINS_QUEUES ? MOST_QUEUE_SPEED : BINS_MOST_SPEED;
}

bool bins_set(BinsSettings *settings, const char *name, const char *text, Error *error)
{
    Setup *setup = &settings->setups[bins_process(settings->view)];
    if (strcmp(name, "rules") == 0 || strcmp(name, "rule") == 0)
        return read_rules(setup, text, error);
    if (strcmp(name, "speed") == 0)
        return read_within(name, text, 1, most_speed(settings), &settings->speeds[settings->view],
                           error);
    if (strcmp(name, "bins") == 0 && !bins_is_live(settings->view))
        return read_within(name, text, LEAST_SIZE, MOST_SIZE, &settings->most_bins, error);
    return setup_read(setup, name, text, error);
}

bool bins_check(const BinsSettings *settings, Error *error)
{
    static const double limits[] = {MOST_LIVE_BINS, MOST_LIVE_SERVERS};
    for (Process process = PROCESS_THROW; process <= PROCESS_QUEUE; process++) {
        if (!setup_check(&settings->setups[process], error))
            return false;
        if (settings->setups[process].bins > limits[process])
            return FAIL(error, "at most %s %s can be watched; slbr %s takes more",
                        text_count((int64_t)limits[process]).text,
                        setup_number_at(process, 0)->name, process_names[process]);
    }
    return true;
}

static bool read_word(BinsSettings *settings, BinsStart *start, SetupWord *word, Error *error)
{
    const char *value = setup_split_word(word);
    if (strcmp(word->text, "play") == 0)
        settings->playing = true;
    else if (strcmp(word->text, "done") == 0)
        start->thrown = INFINITY;
    else if (strcmp(word->text, "thrown") == 0)
        return read_within(word->text, value, 0, BINS_MOST_BALLS, &start->thrown, error);
    else if (strcmp(word->text, "draw") == 0)
        return read_within(word->text, value, 0, INT32_MAX, &start->draw, error);
    else if (!*value)
        return FAIL(error, "\"%.60s\" is none of play, done and NAME=VALUE", word->text);
    else
        return bins_set(settings, word->text, value, error);
    return true;
}

bool bins_read(BinsSettings *settings, BinsStart *start, const char *words, Error *error)
{
    SetupWord word;
    int view = 0;
    setup_next_word(&words, &word);
    while (bins_view_names[view] && strcasecmp(bins_view_names[view], word.text) != 0)
        view++;
    if (view == BINS_VIEWS)
        return FAIL(error, "begin with balls, gap, growth, shares or queues, not \"%.60s\"",
                    word.text);
    const char *rest = words;
    *start = (BinsStart){.keeps = setup_next_word(&rest, &word) && strcmp(word.text, "keep") == 0};
    BinsSettings read = start->keeps ? *settings : bins_usual();
    read.view = view;
    read.playing = false;
    for (words = start->keeps ? rest : words; setup_next_word(&words, &word);)
        if (!read_word(&read, start, &word, error))
            return false;
    if (!bins_check(&read, error))
        return false;
    start->thrown = isinf(start->thrown) ? bins_goal(&read, 0) : floor(start->thrown);
    *settings = read;
    return true;
}

static void append(char *words, size_t room, const char *format, ...) PRINTF_LIKE(3, 4);

static void append(char *words, size_t room, const char *format, ...)
{
    size_t used = strlen(words);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words + used, room - used, format, arguments);
    va_end(arguments);
}

void bins_write(const BinsSettings *settings, const BinsStart *start, char *words, size_t room)
{
    const Setup *setup = &settings->setups[bins_process(settings->view)];
    const SetupNumber *number;
    snprintf(words, room, "%s rules=", bins_view_names[settings->view]);
    words[0] = (char)tolower(words[0]);
    for (int i = 0; i < setup->rule_count; i++)
        append(words, room, "%s%s", i ? "," : "", setup->rules[i].name);
    if (!bins_is_live(settings->view)) {
        append(words, room, " bins=%.0f", settings->most_bins);
        return;
    }
    for (int i = 0; (number = setup_number_at(setup->process, i)); i++)
        if (setup_get(setup, number) > 0)
            append(words, room, " %s=%s", number->name, text_exact(setup_get(setup, number)).text);
    if (settings->speeds[settings->view] > 0)
        append(words, room, " speed=%g", settings->speeds[settings->view]);
    append(words, room, " draw=%.0f thrown=%.0f", start->draw, start->thrown);
    if (*setup->law)
        append(words, room, " %s=", setup_law_name(setup->process));
    for (const char *letter = setup->law; *letter; letter++)
        if (*letter != ' ')
            append(words, room, "%c", *letter);
}

/* The steps ascend. */
static bool step_along(double *value, const double *steps, int count, int direction)
{
    for (int i = 0; i < count; i++) {
        double step = steps[direction > 0 ? i : count - 1 - i];
        if ((step - *value) * direction > 0) {
            *value = step;
            return true;
        }
    }
    return false;
}

#define STEP_ALONG(value, direction, ...)                                                          \
    step_along(value, (const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__})),    \
               direction)

double bins_speed(const BinsSettings *settings)
{
    double bins = settings->setups[bins_process(settings->view)].bins;
    double round = pow(10, floor(log10(bins)));
    if (settings->speeds[settings->view] > 0)
        return settings->speeds[settings->view];
    double usual = settings->view == BINS_QUEUES ? 3 * round
                   : settings->view == BINS_GAP  ? 100 * round
                                                 : fmax(1, bins_goal(settings, 0) / 10);
    return fmin(usual < 10 ? ceil(usual) : floor(usual), most_speed(settings));
}

static bool turn_speed(BinsSettings *settings, int direction)
{
    double speed = bins_speed(settings);
    if (!STEP_ALONG(&speed, direction, 1, 2, 5, 10, 30, 100, 300, 1e3, 1e4, 1e5, 1e6, 1e7) ||
        speed > most_speed(settings))
        return false;
    settings->speeds[settings->view] = speed;
    return true;
}

/* The balls and the batch keep their proportion to the bins. */
static bool turn_bins(Setup *setup, int direction)
{
    Error too_few;
    Setup turned = *setup;
    if (!STEP_ALONG(&turned.bins, direction, 4, 8, 16, 30, 100, 1e3, 1e4, 1e5, MOST_LIVE_BINS) ||
        !setup_check(&turned, &too_few))
        return false;
    turned.balls = fmin(ceil(setup->balls * turned.bins / setup->bins), BINS_MOST_BALLS);
    if (setup->batch > 1)
        turned.batch = fmin(ceil(setup->batch * turned.bins / setup->bins), BINS_MOST_BALLS);
    *setup = turned;
    return true;
}

bool bins_turn(BinsSettings *settings, BinsDial dial, int direction)
{
    Setup *setup = &settings->setups[bins_process(settings->view)];
    double bins = setup->bins;
    if (dial == BINS_SPEED)
        return turn_speed(settings, direction);
    if (settings->view == BINS_QUEUES)
        return dial == BINS_SIZE
                   ? STEP_ALONG(&setup->load, direction, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99)
                   : STEP_ALONG(&setup->stale, direction, 0, 1, 2, 5, 10, 20, 50, 100);
    if (dial == BINS_SIZE)
        return turn_bins(setup, direction);
    setup->batch = fmax(setup->batch, 1);
    return STEP_ALONG(&setup->batch, direction, 1, bins, 5 * bins, 20 * bins, 50 * bins,
                      200 * bins);
}

double bins_goal(const BinsSettings *settings, double thrown)
{
    const Setup *setup = &settings->setups[bins_process(settings->view)];
    double goal = setup->balls > 0               ? setup->balls
                  : settings->view == BINS_BALLS ? setup->bins
                                                 : 1000 * setup->bins;
    while (goal <= thrown)
        goal *= 10;
    return fmin(goal, BINS_MOST_BALLS);
}

bool bins_typical_draw(const Setup *setup, uint64_t *draw, Error *error)
{
    double fullest[TRIED_DRAWS][LIVE_RULES];
    double means[LIVE_RULES] = {0};
    for (int run = 0; run < TRIED_DRAWS; run++) {
        Live *live = live_open(setup, run, error);
        bool thrown = live && live_advance(live, (int64_t)setup->bins, NULL, error);
        LiveFrame *frame = thrown ? live_frame(live, error) : NULL;
        live_close(live);
        if (!frame)
            return false;
        for (int rule = 0; rule < setup->rule_count; rule++) {
            fullest[run][rule] = frame->rules[rule].fullest;
            means[rule] += fullest[run][rule] / TRIED_DRAWS;
        }
        live_frame_free(frame);
    }
    double nearest = INFINITY;
    for (int run = 0; run < TRIED_DRAWS; run++) {
        double distance = 0;
        for (int rule = 0; rule < setup->rule_count; rule++)
            distance += fabs(fullest[run][rule] - means[rule]);
        *draw = distance < nearest ? (uint64_t)run : *draw;
        nearest = fmin(nearest, distance);
    }
    return true;
}

static bool is_shown(const Setup *setup, const char *name)
{
    for (int i = 0; i < setup->rule_count; i++)
        if (strcmp(setup->rules[i].name, name) == 0)
            return true;
    return false;
}

void bins_next_rule(Setup *setup, int place)
{
    Error never;
    Rule rule;
    int index = place < setup->rule_count ? (int)(setup->rules[place].form - rule_form_at(0)) : -1;
    do {
        index = rule_form_at(index + 1) ? index + 1 : 0;
        rule_parse(&rule, rule_form_at(index)->example, &never);
    } while (is_shown(setup, rule.name) ||
             (rule.form->kind == RULE_LEFT && rule.choices > setup->bins));
    setup->rules[place] = rule;
    setup->rule_count += place == setup->rule_count;
}

void bins_remove_rule(Setup *setup, int place)
{
    setup->rule_count--;
    memmove(setup->rules + place, setup->rules + place + 1,
            (setup->rule_count - place) * sizeof(Rule));
}

int bins_sizes(const BinsSettings *settings, double sizes[BINS_SIZES])
{
    int count = 1;
    for (sizes[0] = LEAST_SIZE; sizes[count - 1] < floor(settings->most_bins); count++)
        sizes[count] = fmin(10 * sizes[count - 1], floor(settings->most_bins));
    return count;
}
