#include "base/ascii.h"

#include <inttypes.h>
#include <langinfo.h>
#include <string.h>

#include "base/text.h"

static const struct {
    wchar_t symbol;
    const char *spelling;
} spellings[] = {
    {L'±', "+/-"}, {L'≤', "<="},  {L'≥', ">="},  {L'≠', "!="}, {L'√', "sqrt "}, {L'²', "^2"},
    {L'∞', "inf"}, {L'½', "1/2"}, {L'…', "..."}, {L'×', "x"},  {L'≈', "~"},     {L'−', "-"},
    {L'–', "-"},   {L'—', "-"},   {L'‘', "'"},   {L'’', "'"},  {L'“', "\""},    {L'”', "\""},
    {L'·', "."},   {L'→', ">"},   {L'←', "<"},   {L'✓', "+"},  {L'✗', "x"},     {L'τ', "t"},
};

bool ascii_is_needed(void)
{
    return strcmp(nl_langinfo(CODESET), "UTF-8") != 0;
}

/* How running text spells a symbol, such as "+/-"; NULL if it has no spelling. */
static const char *ascii_spelling(uint32_t code)
{
    for (int i = 0; code >= 0x80 && i < COUNT_OF(spellings); i++)
        if (spellings[i].symbol == (wchar_t)code)
            return spellings[i].spelling;
    return NULL;
}

static ShortText spell(uint32_t code)
{
    ShortText spelled = {"?"};
    if (code == TEXT_INVALID || text_is_control(code))
        return spelled;
    if (code < 0x80)
        spelled.text[0] = (char)code;
    else if (ascii_spelling(code))
        snprintf(spelled.text, sizeof spelled.text, "%s", ascii_spelling(code));
    else
        snprintf(spelled.text, sizeof spelled.text,
                 code > 0xFFFF ? "\\U%08" PRIx32 : "\\u%04" PRIx32, code);
    return spelled;
}

const char *ascii_spell(const char *text, Arena *arena)
{
    size_t room = 1;
    const char *next = text;
    for (uint32_t code; (code = text_next(&next));)
        room += strlen(spell(code).text);
    char *copy = ARENA_NEW(arena, char, room);
    char *end = copy;
    for (uint32_t code; copy && (code = text_next(&text));)
        end = stpcpy(end, spell(code).text);
    return copy ? copy : "";
}

void ascii_write_for_locale(FILE *stream, const char *text)
{
    if (!ascii_is_needed()) {
        text_write_clean(stream, text);
        return;
    }
    for (uint32_t code; (code = text_next(&text));)
        fputs(spell(code).text, stream);
}
