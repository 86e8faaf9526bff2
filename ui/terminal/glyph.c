#include "ui/terminal/glyph.h"

#include <stddef.h>
#include <wchar.h>

#include "base/error.h"

static const struct {
    const wchar_t *glyphs;
    char plain;
} stand_ins[] = {
    {L"─╌┄–—−▔", '-'},
    {L"━═▓▄▅", '='},
    {L"│┃▏▎▍▕", '|'},
    {L"┊┆╎", ':'},
    {L"┌┐└┘├┤┬┴┼╭╮╰╯┏┓┗┛╋", '+'},
    {L"█▉▊▋▌▐▀▆▇■", '#'},
    {L"▒▃", '%'},
    {L"▁▂□", '_'},
    {L"░·…⋯", '.'},
    {L"●•", '*'},
    {L"○◦", 'o'},
    {L"◇", '&'},
    {L"§", 'S'},
    {L"◉◆", '@'},
    {L"←◀◂‹", '<'},
    {L"→▶▸›", '>'},
    {L"↑▲▴", '^'},
    {L"↓▼▾", 'v'},
    {L"×✗", 'x'},
    {L"✓★", '+'},
    {L"≈", '~'},
    {L"τ", 't'},
    {L"‘’′", '\''},
    {L"“”", '"'},
    {L"\u00A0", ' '},
};

static const struct {
    wchar_t glyph;
    const char *spelling;
} spellings[] = {
    {L'±', "+/-"}, {L'≤', "<="},  {L'≥', ">="},  {L'≠', "!="},  {L'√', "sqrt "},
    {L'²', "^2"},  {L'∞', "inf"}, {L'½', "1/2"}, {L'…', "..."},
};

GlyphText glyph_utf8(uint32_t code)
{
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    GlyphText glyph = {""};
    for (int i = following; i > 0; i--) {
        glyph.text[i] = (char)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    glyph.text[0] = (char)(leads[following] | code);
    return glyph;
}

/* By where in the cell its dots lie. */
static uint32_t braille_ascii(unsigned dots)
{
    bool upper = dots & 0x1B;
    bool lower = dots & 0xE4;
    if (upper && lower)
        return ':';
    if (upper)
        return '\'';
    return lower ? '.' : ' ';
}

uint32_t glyph_ascii(uint32_t code)
{
    if (code >= GLYPH_BRAILLE && code <= GLYPH_BRAILLE + 0xFF)
        return braille_ascii(code - GLYPH_BRAILLE);
    for (int i = 0; i < COUNT_OF(stand_ins); i++)
        if (wcschr(stand_ins[i].glyphs, (wchar_t)code))
            return (unsigned char)stand_ins[i].plain;
    return '?';
}

const char *glyph_spelling(uint32_t code)
{
    for (int i = 0; code >= 0x80 && i < COUNT_OF(spellings); i++)
        if (spellings[i].glyph == (wchar_t)code)
            return spellings[i].spelling;
    return NULL;
}
