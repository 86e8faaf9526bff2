/* A reservation from a file: `plan`'s JSON, a bare list of lists, or job,machine rows by name. */
#ifndef SLBR_READ_RESERVATION_FILE_H
#define SLBR_READ_RESERVATION_FILE_H

#include "model/reservation.h"
#include "read/json_span.h"
#include "read/text_file.h"

/* Messages name the place, but not the file. Free the reservation even after a failure. */
bool reservation_from_text(Reservation *reservation, const TextFile *file, const Instance *instance,
                           Error *error);

/* From a list of lists, or "all". */
bool reservation_from_span(JsonSpan list, const Instance *instance, Reservation *reservation,
                           Error *error);

#endif
