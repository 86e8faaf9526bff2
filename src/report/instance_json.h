/* An instance in the form that it is read from. It reads back with the same fingerprint. */
#ifndef SLBR_REPORT_INSTANCE_JSON_H
#define SLBR_REPORT_INSTANCE_JSON_H

#include "format/json.h"
#include "model/instance.h"

void instance_to_json(JsonWriter *json, const char *key, const Instance *instance);

#endif
