#include "model/observed.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

enum {
    MOST_LISTED_ZEROS = 256,
};

static void write_each(FILE *stream, Observed observed)
{
    for (int i = 0; i < observed.count + observed.zeros; i++)
        fprintf(stream, "%s%s", i ? "," : "empirical(",
                i < observed.count ? text_exact(observed.sizes[i]).text : "0");
}

/* A job that seldom runs would be nearly all zeros. */
static void write_counted(FILE *stream, Observed observed, int zeros)
{
    int total = observed.count + observed.zeros;
    fprintf(stream, "discrete(0:%d/%d", zeros, total);
    for (int i = 0; i < observed.count; i++)
        if (observed.sizes[i] > 0)
            fprintf(stream, ",%s:1/%d", text_exact(observed.sizes[i]).text, total);
}

char *observed_text(Observed observed, Error *error)
{
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    int zeros = observed.zeros;
    for (int i = 0; i < observed.count; i++)
        zeros += observed.sizes[i] == 0;
    if (stream && zeros > MOST_LISTED_ZEROS)
        write_counted(stream, observed, zeros);
    else if (stream)
        write_each(stream, observed);
    bool ok = stream && fputc(')', stream) != EOF && !ferror(stream);
    if (stream && fclose(stream) == 0 && ok)
        return text;
    free(text);
    FAIL_MEMORY(error);
    return NULL;
}
