/* Instances from JSON, in time and memory linear in the text. */
#ifndef SLBR_READ_INSTANCE_FILE_H
#define SLBR_READ_INSTANCE_FILE_H

#include "model/instance.h"
#include "read/json_span.h"
#include "read/text_file.h"

/* Messages name the place within the JSON. Release what these return. */
const Instance *instance_from_span(JsonSpan span, Task *task, Error *error);
const Instance *instance_from_text(const TextFile *file, Task *task, Error *error);

/* Whether INSTANCE on a command line stands for a family: a file of that name comes first. */
bool instance_names_family(const char *text);

/* INSTANCE: a file, "-" or a family. Messages name it. */
const Instance *instance_open(const char *text, Task *task, Error *error);

/* Reads such a file without decoding it, and suggests a family if there is none of that name. */
bool instance_read_bytes(TextFile *file, const char *path, Task *task, Error *error);

#endif
