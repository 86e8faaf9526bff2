/* Built-in instances, written as a name with optional parameters: "coins:m=64". */
#ifndef SLBR_MODEL_FAMILY_H
#define SLBR_MODEL_FAMILY_H

#include "model/instance.h"

enum {
    FAMILY_PARAMETERS = 4,
};

/* Every parameter is a whole number. */
typedef struct {
    const char *name;
    const char *meaning;
    double least;
    double usual; /* its default; 0 where that follows from the others, as `meaning` says */
} FamilyParameter;

typedef struct {
    const char *name;
    const char *summary;
    FamilyParameter parameters[FAMILY_PARAMETERS + 1]; /* up to one without a name */
    bool (*build)(Instance *instance, const double *values, Error *error);
} Family;

typedef struct {
    const Family *family;
    double values[FAMILY_PARAMETERS];
    bool given[FAMILY_PARAMETERS];
} FamilyChoice;

/* NULL past the last. */
const Family *family_at(int index);

/* The family that the text names before any ":", or NULL. */
const Family *family_find(const char *text);

bool family_parse(FamilyChoice *choice, const char *text, Error *error);
bool family_set(FamilyChoice *choice, const char *parameter, double value, Error *error);

/* The instance is named as the choice would be written. */
const Instance *family_build(const FamilyChoice *choice, Error *error);

/* Parses and builds. */
const Instance *family_open(const char *text, Error *error);

#endif
