/* Undoes what a mail program does to a text that is pasted into a message. */
#ifndef SLBR_READ_MAIL_H
#define SLBR_READ_MAIL_H

#include <stdbool.h>

/* In place: decodes quoted-printable if a header declares it, makes hard spaces plain, and takes
 * off the ">" of quoted lines and the signature. If the first line that holds `landmark` is quoted,
 * the lines that are not are emptied. True if it changed anything. */
bool mail_undo(char *text, const char *landmark);

#endif
