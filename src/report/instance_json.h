/* An instance in the form that it is read from. It reads back with the same fingerprint. */
#ifndef SLBR_REPORT_INSTANCE_JSON_H
#define SLBR_REPORT_INSTANCE_JSON_H

#include "model/instance.h"
#include "report/json.h"

void instance_to_json(JsonWriter *json, const char *key, const Instance *instance);

#endif
