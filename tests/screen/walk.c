/* Walks through every screen at both sizes. Each must be free of what a reader would trip over, and
 * be as it was saved in tests/screen/saved. An argument picks walks by name, as in "bins-*". */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "data/files.h"
#include "process/experiment.h"
#include "tests/support/driver.h"
#include "tests/support/flaws.h"
#include "tests/support/frozen.h"
#include "tests/support/scratch.h"
#include "ui/screens/exercise/exercises.h"
#include "ui/screens/learn/tutor.h"

#define LESSONS "lessons/"

enum {
    MOST_INSTANCES = 6,
};

/* Only the openings start as a user's session does. The screen is looked at after each group of
 * keys; a space stands for itself, so | divides them. Braces hold a key's name as in {PgDn},
 * seconds that pass as in {+0.5}, text to click on as in
 * {@m4}, a lesson's words for a view as in {:growth bins=100}, a lesson to begin as in {=giant},
 * homework as in {%limits}, text for mine.json as in {>[[0]]}, or {!throw} for a saved experiment.
 * The first instance's screens are saved whole, and the others' as digests. */
typedef struct {
    const char *name;
    bool resized; /* it costs too much to walk twice, so one walk is seen at both sizes */
    const char *groups;
    const char *instances[MOST_INSTANCES + 1];
} Walk;

static const int sizes[][2] = {{80, 24}, {140, 40}};

static Walk walks[] = {
    {"explore-views",
     false,
     "|m|j|]|{Esc}u|z|Zuz|Zv|z|Zn|nc|cf|fv|v|F|F|F",
     {"coins", "balls:m=2,n=1", "balls:m=600", "firm", "speed-trap:m=9", "price"}},
    {"explore-steps",
     false,
     " | | |v| |v|v|vy|y|y|v|y|y|y|l |u",
     {"cloud", "coins", "coins:m=40", "correlated:m=6"}},
    {"explore-crowds", false, "|z{PgDn}|Zu|jj|z{PgDn}|Zuv|z|Z  p{+0.5}|pn|j]", {"coins:m=110"}},
    {"explore-contenders",
     false,
     "+|v| | |l--|vvvbsorted-list\n| | |v|bomniscient\n| | |aonline\n|vvv",
     {"random:m=5,n=9", "coins", "weighted"}},
    {"explore-days",
     false,
     "mw|g7\nhr|D|Dx|{Esc}l |]|{Esc}  ,|[|{Esc}{@A:}{@▇}|v{@m1}|{Esc}n{@●}",
     {"coins:m=6"}},
    {"opening-firm", true, "|/corporate-3\n|J|v|?|{Esc}3|4{Esc}V", {"firm"}},
    {"opening-gaps", true, "|W|d", {"reserve-wins", "adapt-wins", "hunted-gap", "hunted-price"}},
    {"explore-what-if", false, "i{Ctrl-U}j0=9\n|v|h", {"balls:m=4,n=6"}},
    {"explore-replay", false, "t|l|vv", {"correlated:m=6"}},
    {"explore-motion",
     false,
     "  {+0.2}|{+0.3}|{+0.4}|p{+2}|>{+0.9}|pv {+0.2}|n {+0.2}|vvvu {+0.2}|ulp{+1}|<{+1}",
     {"coins:m=8", "cloud", "restricted:sites=3"}},
    {"explore-shifts", false, "{:jobs=4}vvv {+0.5}|{+1}|v, {+0.5}|{+1}", {"coins:m=8"}},
    {"explore-flow",
     false,
     "   {+0.3}|{+0.4}| {+0.5}|u {+0.5}|lv|e{Ctrl-U}jjk",
     {"hot-experts:m=4,n=9"}},
    {"explore-lesson", true, "{=densest-set}y|j|{Esc}\n", {"coins"}},
    {"explore-limits",
     false,
     "4|j|]|{Esc}u|uy|y|y| | | |v|n|vv|vle|\n|3|{Esc}4d| |lP|\n",
     {"hot-experts:m=4,n=9", "restricted:sites=4"}},
    {"explore-duel",
     false,
     "d| | {+0.5}|H|lW|F|F|F|FT|z|dP|\n|llh\n|\n\n\n|{Esc}aonline\n|P",
     {"speed-trap:m=3,n=5", "coins", "correlated:m=6"}},
    {"bins-balls",
     false,
     "9|n| {+0.1}|{+0.3}|{+0.3}|{+0.2}|p{+1}|++{+1}|pm|m|A|r|lZ|>|]]|F|{Esc}t|{Ctrl-U}one two "
     "left:d=3 shortest\n<[[-n {+0.3}|{@left}",
     {"coins"}},
    {"bins-crowds",
     true,
     "9{:balls bins=500 done}|{:balls bins=12 balls=2400 done}|{:balls rules=shortest,two batch=32 "
     "thrown=28}",
     {"coins"}},
    {"bins-charts",
     true,
     "9{:growth bins=1000}{:balls keep}v{+0.5}|{+2}|v|h|x|{Esc}v|h|[|]V{@Gap}",
     {"coins"}},
    {"bins-queues",
     true,
     "9{:queues rules=one,two load=0.6 play}{+0.5}|{+1}|p {+0.3}|{+0.6}|p>{+1}|pm|e",
     {"coins"}},
    {"bins-saved", false, "{!throw}9|h", {"coins:m=4"}},
    {"screens", false, "1|2|3|e|{Esc}{Esc}7|8|9", {"firm", "coins", "lp-gap:m=64"}},
    {"screens-limits",
     true,
     "1|2|3|e|{Esc}{Esc}5|j|4va",
     {"hot-experts:m=3,n=4,slots=2", "restricted:sites=2"}},
    {"unrelated", true, "1|j\n|\t\t, old-2=0\n|3|4|y|y|y|v|]|{Esc}2|5", {"gpus:m=2,n=2"}},
    {"instance", false, "1a|{Esc}h\n|{Esc}n|{Esc}cu|x", {"speed-trap:m=3,n=5"}},
    {"follow", true, "1j|]]|3|j|4|1", {"firm"}},
    {"knobs", true, "1+|jll-|h-|u", {"reserve-wins", "firm", "correlated:m=4,n=8"}},
    {"map", true, "6m|\n|lk|\n|6|x", {"adapt-wins", "random:m=4,n=8"}},
    {"classes", false, "2l|l|l|t", {"firm"}},
    {"plan", true, "3clp-greedy\n|l|l|x|{Esc}poptimize\nll|l", {"cloud"}},
    {"steps",
     true,
     "2y|l|l|l|l|l|l|l|llllllll|t|jj|{Esc}]|l|l|l|l|l|l|l|l|l|l|l|l|l|l|llllll|l|l|l|l|x|{Esc}\n",
     {"worked"}},
    {"steps-others",
     true,
     "3y|v|ll|T|n|v|j|]|ll|v|vll|VVV+|aadapt-lp\n|Vll|vl|auniform\n|aall-classes\n|v|w",
     {"worked", "cloud", "coins", "price:k=2,delta=2,n=100", "random:m=300,n=3000", "restricted"}},
    {"studies", true, "5f|{Esc}e|H|{Esc}6l|n|\n", {"speed-trap:m=2,n=3"}},
    {"verdict", true, "5|y|y", {"random:m=6,n=18", "coins:m=8", "balls:m=3", "reserve-wins"}},
    {"backtest", true, "5t", {"correlated:m=4,n=8"}},
    {"dialogs",
     true,
     "5|j|F|{Esc}6|{Esc}?|\t|{Esc}:|{Esc}G|{Esc}/"
     "|{Esc}K|{Esc}s|{Esc}4a|{Esc}g|{Esc}i|{Esc}x|{Esc}o|{Esc}?|{Esc}#|{Esc}N|{Esc}E",
     {"random:m=4,n=8"}},
    {"own-plan",
     true,
     "bfile|{>[[0],[9]]}\nmine.json\n|{Esc}{>[[0,1],[1],[2],[0,2]]}bfile\nmine.json\n|a{End}|{Esc}"
     "3|5",
     {"random:m=3,n=4"}},
    {"sessions", false, "s\n7|n|{Esc}d", {"coins"}},
    {"practice-throw", true, "8{End}kkkkkkkk\n|    {→} {→} |\n|h|h|uun", {"coins"}},
    {"practice-assign", true, "8{End}kkkkkkk\n|         \n|v|v|hh", {"coins"}},
    {"practice-densest", true, "8{End}kkkkkk\n| {→} {→} |\n|v|hh", {"coins"}},
    {"practice-smooth", true, "8{End}kkkkk\n|{↓}1{↓}{↓}12|\n|hh", {"coins"}},
    {"practice-reserve", true, "8{End}kkkk\n| {↓} {↓} {→} {↓} {↓} d|\n|v|hh", {"coins"}},
    {"practice-adapt", true, "8{End}kkk\n| |\n|hh", {"coins"}},
    {"challenge", true, "8{End}\n|hh", {"coins"}},
    {"homework", true, "8{%limits}| {→} |\n|\n  \n|q|?|{Esc}{Esc}", {"coins"}},
};

static void keep_throw(App *app)
{
    ExperimentRequest request = {.setup = {.process = PROCESS_THROW, .runs = 3},
                                 .varied = "bins",
                                 .values = (double[]){10, 50},
                                 .value_count = 2};
    Experiment experiment = {0};
    Error error;
    assert_ok(setup_read(&request.setup, "rule", "two", &error) &&
                  experiment_run(&experiment, &request, NULL, &error),
              error);
    const Result *result = result_adopt(RESULT_THROW, &experiment, app->session->instance, &error);
    assert_ok(result, error);
    session_keep_result(app->session, result);
    result_release(result);
}

static void act(App *app, const char *word)
{
    Error error;
    if (*word == '+') {
        driver_pass(app, strtod(word, NULL));
    } else if (*word == '@') {
        driver_click(app, word + 1);
    } else if (*word == ':') {
        require(app->screen->show(app, word + 1));
    } else if (*word == '!') {
        keep_throw(app);
    } else if (*word == '%') {
        static Launch launch = {.student = "Ada"};
        launch.homework = word + 1;
        bool begun = homework_begin(app, &launch, &error);
        launch.homework = NULL;
        assert_ok(begun, error);
    } else if (*word == '>') {
        FILE *file = fopen("mine.json", "w");
        require(file && fputs(word + 1, file) >= 0 && fclose(file) == 0);
    } else if (*word == '=') {
        assert_ok(tutor_begin(app, word + 1, &error), error);
    } else {
        int key = 1;
        while (strcmp(input_name(key).text, word) != 0) {
            key = key == INPUT_BACKSPACE ? INPUT_UP : key + 1;
            require(key < INPUT_CLICK);
        }
        driver_press(app, key);
    }
    driver_settle(app);
}

/* Does one group, and moves to its end. `done` gets the names of its keys. */
static void play(App *app, const char **at, char *done, size_t room)
{
    size_t used = 0;
    for (done[0] = '\0'; **at && **at != '|'; require(used < room)) {
        char word[64] = {**at};
        if (*word == '{')
            snprintf(word, sizeof word, "%.*s", (int)strcspn(*at + 1, "}"), *at + 1);
        *at += word[1] ? strlen(word) + 2 : 1;
        used += snprintf(done + used, room - used, " %s", word[1] ? word : input_name(*word).text);
        (word[1] ? act : driver_type)(app, word);
    }
}

/* Returns the number of flaws. */
static int look(App *app, bool whole, FILE *log)
{
    int flaws = 0;
    for (int ascii = 1; ascii >= 0; ascii--) {
        app->canvas.ascii = ascii;
        driver_settle(app);
        const char *flaw = flaw_on(&app->canvas);
        if (*flaw || (!ascii && getenv("SLBR_SHOW")))
            printf("%s\n%s", flaw, driver_screen(app));
        flaws += *flaw != '\0';
        if (ascii || !whole)
            fprintf(log, " (%s %08x)", ascii ? "ASCII" : "UTF-8", frozen_digest(&app->canvas));
    }
    fputc('\n', log);
    if (whole)
        frozen_write(&app->canvas, log);
    return flaws;
}

/* Presses the keys at the `first` of the sizes, and looks at each up to the `last`. */
static int walk_at(const Walk *walk, int index, int first, int last, FILE *log)
{
    const char *instance = walk->instances[index];
    int flaws = 0;
    require(scratch_enter(NULL) == 0);
    driver_stop_clock();
    App *app = (strstr(walk->name, "opening") ? driver_launch : driver_open)(
        instance, "db", sizes[first][0], sizes[first][1]);
    app->session->samples = 10;
    for (const char *at = walk->groups; *at; at += *at == '|') {
        char done[256];
        play(app, &at, done, sizeof done);
        for (int size = last; size >= first; size--) {
            driver_resize(app, sizes[size][0], sizes[size][1]);
            fprintf(log, "== %s at %dx%d, after:%s", instance, sizes[size][0], sizes[size][1],
                    done);
            flaws += look(app, index == 0, log);
        }
    }
    app_free(app);
    require(scratch_leave(NULL) == 0);
    return flaws;
}

static void take_walk(void **state)
{
    const Walk *walk = *state;
    Contents drawn;
    FILE *log = open_memstream(&drawn.bytes, &drawn.length);
    require(log);
    int flaws = 0;
    /* All of them would take minutes under the sanitizers, and the plain build compares them. */
    bool brief = getenv("SLBR_SANITIZED") != NULL;
    if (brief)
        flaws = walk_at(walk, 0, 0, 0, log);
    for (int i = 0; !brief && walk->instances[i]; i++)
        flaws += walk->resized ? walk_at(walk, i, 0, 1, log)
                               : walk_at(walk, i, 0, 0, log) + walk_at(walk, i, 1, 1, log);
    require(fclose(log) == 0);
    char path[128];
    snprintf(path, sizeof path, "tests/screen/saved/%s.txt", walk->name);
    bool matches = brief || frozen_matches(path, drawn);
    free(drawn.bytes);
    assert_int_equal(flaws, 0);
    require(matches);
}

static void open_each_lesson(void **state)
{
    char groups[2048] = "";
    const DataFile *file;
    for (int i = 0, used = 0; (file = data_file_in(LESSONS, i)); i++) {
        const char *name = file->path + strlen(LESSONS);
        used += snprintf(groups + used, sizeof groups - used, "{=%.*s}|", (int)strcspn(name, "."),
                         name);
    }
    *state = &(Walk){"lessons", true, groups, {"coins"}};
    take_walk(state);
}

int main(int count, char **arguments)
{
    struct CMUnitTest tests[COUNT_OF(walks) + 1] = {{"lessons", .test_func = open_each_lesson}};
    for (int i = 0; i < COUNT_OF(walks); i++)
        tests[i + 1] = (struct CMUnitTest){walks[i].name, take_walk, .initial_state = &walks[i]};
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
