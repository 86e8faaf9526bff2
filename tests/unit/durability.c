/* No saved work is lost: not to a kill, a full disk, a rival program or a file that is not ours. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "archive/saving.h"
#include "tests/support/scratch.h"

#define DB "sessions.db"
#define JOURNAL DB "-journal"

enum {
    JOBS = 1200, /* their sizes fill several pages */
    KILLS = 200,
    RIVALS = 4,
    RIVAL_SAVES = 5,
    NOBODY = 65534,
    PAGE = 4096,
    FIRST = 1001, /* the editions of the two sessions that every test must leave whole */
    SECOND = 1002,
};

static double size_of(int edition, int job)
{
    Random random = random_open(edition, STREAM_SIZES, 0, job);
    return (double)(1 + random_below(&random, INT32_MAX));
}

/* Makes all of the session's typed sizes tell which edition it is. */
static void rewrite(Session *session, int edition)
{
    int jobs[JOBS];
    double sizes[JOBS];
    for (int job = 0; job < JOBS; job++) {
        jobs[job] = job;
        sizes[job] = size_of(edition, job);
    }
    Error error;
    session->seed = edition;
    assert_ok(session_set_sizes(session, &(Sample){JOBS, jobs, sizes}, true, &error), error);
}

static Session *make(int edition)
{
    Error error;
    const Instance *instance = test_family("balls:m=8,n=1200");
    Session *session = session_new(instance, NULL, &error);
    assert_ok(session, error);
    instance_release(instance);
    rewrite(session, edition);
    return session;
}

static void save_new(const char *db, const char *name, int edition)
{
    Error error;
    Session *session = make(edition);
    assert_ok(saving_save(db, session, name, NULL, &error), error);
    session_free(session);
}

static Session *load(const char *name)
{
    Error error;
    Session *session = saving_load(DB, name, NULL, &error);
    assert_ok(session, error);
    return session;
}

/* Fails unless the session is one edition throughout. */
static int edition_of(const char *name)
{
    Session *session = load(name);
    int edition = (int)session->seed;
    assert_int_equal(session->place.sizes.count, JOBS);
    for (int job = 0; job < JOBS; job++)
        require(session->place.sizes.sizes[job] == size_of(edition, job));
    session_free(session);
    return edition;
}

/* Listing also runs SQLite's check of the whole file. */
static int count_sessions(void)
{
    Error error;
    StoreListing listing;
    assert_ok(saving_list(DB, &listing, NULL, &error), error);
    int count = listing.count;
    store_listing_free(&listing);
    return count;
}

static void save_earlier(void)
{
    save_new(DB, "first", FIRST);
    save_new(DB, "second", SECOND);
}

static void assert_earlier_whole(int sessions)
{
    assert_int_equal(edition_of("first"), FIRST);
    assert_int_equal(edition_of("second"), SECOND);
    assert_int_equal(count_sessions(), sessions);
}

/* SQLite lets a test stand in for its system calls. The fault comes at the chosen call. */
static struct {
    int calls;
    int at; /* from 1; 0 for never */
    bool kills;
} fault;

static bool fault_strikes(void)
{
    return ++fault.calls >= fault.at && fault.at > 0;
}

static ssize_t faulty_write(int file, const void *bytes, size_t count, off_t offset)
{
    if (!fault_strikes())
        return pwrite(file, bytes, count, offset);
    if (fault.kills && pwrite(file, bytes, count / 2, offset) >= 0)
        raise(SIGKILL);
    errno = ENOSPC;
    return -1;
}

/* Deleting the journal is what commits, so die on either side of it. */
static int faulty_unlink(const char *path)
{
    if (fault.kills && fault_strikes())
        raise(SIGKILL);
    int status = unlink(path);
    if (fault.kills && fault_strikes())
        raise(SIGKILL);
    return status;
}

static void arm(int at, bool kills)
{
    sqlite3_vfs *vfs = sqlite3_vfs_find(NULL);
    vfs->xSetSystemCall(vfs, "pwrite", (sqlite3_syscall_ptr)faulty_write);
    vfs->xSetSystemCall(vfs, "pwrite64", (sqlite3_syscall_ptr)faulty_write);
    vfs->xSetSystemCall(vfs, "unlink", (sqlite3_syscall_ptr)faulty_unlink);
    fault.calls = 0;
    fault.at = at;
    fault.kills = kills;
}

static int status_of(pid_t child)
{
    int status;
    require(child > 0 && waitpid(child, &status, 0) == child);
    return status;
}

/* False if the save ended before the chosen call. */
static bool kill_during_save(Session *session, int call)
{
    pid_t child = fork();
    if (child == 0) {
        Error error;
        arm(call, true);
        _exit(!saving_save(DB, session, "work", NULL, &error));
    }
    int status = status_of(child);
    require(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
    return status != 0;
}

TEST(a_killed_save_leaves_the_old_session_or_the_new)
{
    Error error;
    save_earlier();
    save_new(DB, "work", 0);
    Session *session = load("work");
    arm(0, true);
    assert_ok(saving_save(DB, session, "work", NULL, &error), error);
    int calls = fault.calls;
    session_free(session);

    Random random = random_open(1, STREAM_SEARCH, 0, 0);
    int stored = 0;
    int undone = 0;
    int committed = 0;
    for (int edition = 1; undone + committed < KILLS; edition++) {
        session = load("work");
        rewrite(session, edition);
        bool killed = kill_during_save(session, 1 + (int)random_below(&random, calls));
        session_free(session);
        int found = edition_of("work");
        require(found == edition || (killed && found == stored));
        undone += found == stored;
        committed += killed && found == edition;
        stored = found;
        assert_earlier_whole(3);
    }
    require(undone > 0 && committed > 0);
}

TEST(a_killed_first_save_leaves_a_database_that_works)
{
    Session *session = make(1);
    int call = 1;
    for (; kill_during_save(session, call); call++) {
        int kept = count_sessions();
        require(kept == 0 || edition_of("work") == 1);
        save_earlier();
        assert_earlier_whole(2 + kept);
        require(unlink(DB) == 0);
    }
    require(call > 10);
    session_free(session);
}

static void assert_still_exports(const Session *session, int edition)
{
    Error error;
    require(session_is_dirty(session));
    assert_ok(saving_export(session, "rescued.json", &error), error);
    Session *rescued = saving_import("rescued.json", &error);
    assert_ok(rescued, error);
    assert_int_equal(rescued->seed, edition);
    session_free(rescued);
}

/* From the chosen write on, every write fails, those of the rollback too. */
TEST(a_disk_that_fills_at_any_write_loses_nothing)
{
    Error error;
    save_earlier();
    save_new(DB, "work", 0);
    Session *session = load("work");
    rewrite(session, 1);
    int call = 1;
    for (arm(call, false); !saving_save(DB, session, "work", NULL, &error); arm(++call, false)) {
        arm(0, false);
        assert_contains(error.message, DB ": cannot write: the disk is full");
        assert_int_equal(edition_of("work"), 0);
        assert_earlier_whole(3);
        if (call == 1)
            assert_still_exports(session, 1);
    }
    arm(0, false);
    require(call > 10);
    assert_int_equal(edition_of("work"), 1);
    assert_earlier_whole(3);
    session_free(session);
}

/* In a child, since neither hardship can be undone. */
static void assert_save_fails(bool (*hardship)(void), const char *cause)
{
    Session *session = make(1);
    pid_t child = fork();
    if (child == 0) {
        Error error = {0};
        bool ok = hardship() && !saving_save(DB, session, "work", NULL, &error) &&
                  strstr(error.message, cause) && session_is_dirty(session) &&
                  saving_load(DB, "first", NULL, &error);
        if (!ok)
            fprintf(stderr, "%s\n", error.message);
        _exit(!ok);
    }
    assert_int_equal(status_of(child), 0);
    session_free(session);
}

static bool limit_file_size(void)
{
    struct stat status;
    signal(SIGXFSZ, SIG_IGN);
    return stat(DB, &status) == 0 &&
           setrlimit(RLIMIT_FSIZE, &(struct rlimit){status.st_size, status.st_size}) == 0;
}

TEST(a_limit_on_file_size_loses_nothing)
{
    save_earlier();
    assert_save_fails(limit_file_size, "cannot write: File too large");
    assert_earlier_whole(2);
}

/* Permissions do not bind root. */
static bool become_ordinary(void)
{
    return geteuid() != 0 || setuid(NOBODY) == 0;
}

TEST(a_read_only_folder_or_file_is_read_and_left_untouched)
{
    save_earlier();
    Contents before = scratch_read(DB);
    if (geteuid() == 0 && (chown(".", NOBODY, NOBODY) != 0 || chown(DB, NOBODY, NOBODY) != 0))
        skip();
    require(chmod(".", S_IRUSR | S_IXUSR) == 0);
    assert_save_fails(become_ordinary, "read-only");
    require(chmod(".", S_IRWXU) == 0 && chmod(DB, S_IRUSR) == 0);
    assert_save_fails(become_ordinary, "read-only");
    assert_file_holds(DB, before);
    assert_earlier_whole(2);
    free(before.bytes);
}

/* Each rival saves its own editions, and ends on RIVAL_SAVES * (rival + 1). */
static void race(Session *session, const char *const *names)
{
    int gate[2];
    pid_t children[RIVALS];
    require(pipe(gate) == 0);
    for (int rival = 0; rival < RIVALS; rival++) {
        children[rival] = fork();
        if (children[rival] != 0)
            continue;
        char byte;
        Error error = {0};
        bool ok = close(gate[1]) == 0 && read(gate[0], &byte, 1) == 0;
        for (int save = 1; ok && save <= RIVAL_SAVES; save++) {
            rewrite(session, RIVAL_SAVES * rival + save);
            ok = saving_save(DB, session, save == 1 ? names[rival] : session->name, NULL, &error);
        }
        if (!ok)
            fprintf(stderr, "%s\n", error.message);
        _exit(!ok);
    }
    close(gate[0]);
    close(gate[1]);
    for (int rival = 0; rival < RIVALS; rival++)
        assert_int_equal(status_of(children[rival]), 0);
}

TEST(programs_that_create_the_database_at_once_all_save)
{
    const char *names[RIVALS] = {"a", "b", "c", "d"};
    Session *session = make(0);
    race(session, names);
    for (int rival = 0; rival < RIVALS; rival++)
        assert_int_equal(edition_of(names[rival]), RIVAL_SAVES * (rival + 1));
    assert_int_equal(count_sessions(), RIVALS);
    session_free(session);
}

TEST(programs_that_save_one_session_at_once_each_keep_their_work)
{
    save_earlier();
    save_new(DB, "work", 0);
    Session *session = load("work");
    race(session, (const char *[RIVALS]){"work", "work", "work", "work"});
    const char *names[RIVALS] = {"work", "work (2)", "work (3)", "work (4)"};
    unsigned seen = 0;
    for (int i = 0; i < RIVALS; i++) {
        int edition = edition_of(names[i]);
        require(edition > 0 && edition % RIVAL_SAVES == 0);
        seen |= 1U << (edition / RIVAL_SAVES - 1);
    }
    assert_int_equal(seen, (1U << RIVALS) - 1);
    assert_earlier_whole(2 + RIVALS);
    session_free(session);
}

/* Everything that could write is refused. */
static void assert_refused(const char *cause)
{
    Error error;
    StoreListing listing;
    Name displaced;
    Contents before = scratch_read(DB);
    Session *session = make(1);
    assert_fails(saving_list(DB, &listing, NULL, &error), error, cause);
    assert_fails(saving_save(DB, session, "work", NULL, &error), error, cause);
    assert_fails(saving_add(DB, session, "work", &displaced, NULL, &error), error, cause);
    assert_fails(saving_autosave(DB, session, NULL, &error), error, cause);
    assert_fails(saving_rename(DB, "first", "other", NULL, NULL, &error), error, cause);
    assert_fails(saving_delete(DB, "first", NULL, NULL, &error), error, cause);
    assert_contains(error.message, DB);
    assert_contains(error.message, "untouched");
    assert_file_holds(DB, before);
    require(access(JOURNAL, F_OK) != 0);
    assert_still_exports(session, 1);
    session_free(session);
    free(before.bytes);
}

static void run_sql(const char *sql)
{
    sqlite3 *connection;
    require(sqlite3_open(DB, &connection) == SQLITE_OK);
    require(sqlite3_exec(connection, sql, NULL, NULL, NULL) == SQLITE_OK);
    sqlite3_close(connection);
}

TEST(a_damaged_file_is_refused)
{
    save_earlier();
    Contents whole = scratch_read(DB);
    const size_t lengths[] = {1, 50, 100, PAGE, whole.length - PAGE};
    for (int i = 0; i < COUNT_OF(lengths); i++) {
        scratch_write(DB, (Contents){whole.bytes, lengths[i]});
        assert_refused("damaged");
    }
    for (size_t page = 0; page < whole.length; page += PAGE) {
        scratch_write(DB, whole);
        Contents damaged = scratch_read(DB);
        memset(damaged.bytes + page, 0xA5, PAGE);
        scratch_write(DB, damaged);
        assert_refused("damaged");
        free(damaged.bytes);
    }
    scratch_write(DB, whole);
    assert_earlier_whole(2);
    free(whole.bytes);
}

TEST(damage_inside_one_session_is_noticed_and_spares_the_others)
{
    Error error;
    Name displaced;
    save_earlier();
    save_new(DB, "work", 1);
    run_sql("UPDATE sessions SET document = CAST(substr(document, 1, 3000) || 'xy' || "
            "substr(document, 3003) AS BLOB) WHERE name = 'work'");
    assert_fails(saving_load(DB, "work", NULL, &error), error,
                 "\"work\": its stored data is damaged");
    assert_earlier_whole(3);

    Session *session = make(2);
    assert_ok(saving_add(DB, session, "work", &displaced, NULL, &error), error);
    assert_string_equal(displaced.text, "work (2)");
    assert_int_equal(edition_of("work"), 2);
    session_free(session);
}

TEST(another_programs_database_is_refused)
{
    run_sql("CREATE TABLE sessions (name); INSERT INTO sessions VALUES ('first')");
    assert_refused("another program's");
    run_sql("PRAGMA application_id = 7; PRAGMA user_version = 1; PRAGMA journal_mode = WAL");
    assert_refused("another program's");
    require(access(DB "-wal", F_OK) != 0);
}

TEST(a_newer_schema_is_refused)
{
    Error error;
    save_earlier();
    run_sql("PRAGMA user_version = 2");
    assert_refused("a newer version of slbr");
    assert_fails(saving_load(DB, "first", NULL, &error), error, "a newer version of slbr");
    run_sql("PRAGMA user_version = 1");
    assert_earlier_whole(2);
}

static int lock_failure;

/* SQLite's other requests, which set a descriptor's flags, do not matter here. */
static int fcntl_without_locks(int file, int request, ...)
{
    (void)file;
    if (request != F_SETLK && request != F_SETLKW && request != F_GETLK)
        return 0;
    errno = lock_failure;
    return -1;
}

static bool lose_locks(void)
{
    sqlite3_vfs *vfs = sqlite3_vfs_find(NULL);
    return vfs->xSetSystemCall(vfs, "fcntl", (sqlite3_syscall_ptr)fcntl_without_locks) == SQLITE_OK;
}

TEST(a_file_system_without_locks_is_named_as_the_cause)
{
    static const int failures[] = {ENOLCK, ENOSYS, EOPNOTSUPP};
    sqlite3_vfs *vfs = sqlite3_vfs_find(NULL);
    save_earlier();
    Session *session = make(1);
    for (int i = 0; i < COUNT_OF(failures); i++) {
        Error saving;
        Error loading;
        lock_failure = failures[i];
        require(lose_locks());
        bool either = saving_save(DB, session, "work", NULL, &saving) ||
                      saving_load(DB, "first", NULL, &loading);
        vfs->xSetSystemCall(vfs, "fcntl", NULL);
        require(!either);
        assert_contains(saving.message, DB ": its file system cannot lock files");
        assert_contains(loading.message, strerror(failures[i]));
    }
    session_free(session);
    assert_earlier_whole(2);
}

static int mode_of(const char *path)
{
    struct stat status;
    require(stat(path, &status) == 0);
    return (int)(status.st_mode & ALLPERMS);
}

TEST(the_database_is_private_whatever_the_umask)
{
    mode_t old = umask(0);
    save_new("data/slbr/" DB, "work", 1);
    scratch_write(DB, (Contents){(char[]){""}, 0});
    save_new(DB, "work", 1);
    umask(old);
    assert_int_equal(mode_of("data/slbr"), S_IRWXU);
    assert_int_equal(mode_of("data/slbr/" DB), S_IRUSR | S_IWUSR);
    assert_int_equal(mode_of(DB), S_IRUSR | S_IWUSR);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_killed_save_leaves_the_old_session_or_the_new),
        SCRATCH_TEST(a_killed_first_save_leaves_a_database_that_works),
        SCRATCH_TEST(a_disk_that_fills_at_any_write_loses_nothing),
        SCRATCH_TEST(a_limit_on_file_size_loses_nothing),
        SCRATCH_TEST(a_read_only_folder_or_file_is_read_and_left_untouched),
        SCRATCH_TEST(programs_that_create_the_database_at_once_all_save),
        SCRATCH_TEST(programs_that_save_one_session_at_once_each_keep_their_work),
        SCRATCH_TEST(a_damaged_file_is_refused),
        SCRATCH_TEST(damage_inside_one_session_is_noticed_and_spares_the_others),
        SCRATCH_TEST(another_programs_database_is_refused),
        SCRATCH_TEST(a_newer_schema_is_refused),
        SCRATCH_TEST(a_file_system_without_locks_is_named_as_the_cause),
        SCRATCH_TEST(the_database_is_private_whatever_the_umask),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
