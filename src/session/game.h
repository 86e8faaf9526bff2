/* The user in a policy's place: the same jobs in the same order, each size seen only afterwards. */
#ifndef SLBR_SESSION_GAME_H
#define SLBR_SESSION_GAME_H

#include "trace/scene.h"

enum {
    GAME_JOBS = 500,
    GAME_USER = 2, /* after the two sides */
};

/* Zeroed, there is no game. */
typedef struct {
    Scene *scene; /* held */
    int side;     /* the policy whose order and machines the user has */
    int placed;
    Piece pieces[GAME_JOBS];
    Placement placement;

    int days;         /* that were played to their end */
    double totals[3]; /* of their makespans */
} Game;

/* It keeps the totals. */
bool game_begin(Game *game, Scene *scene, int side, Error *error);
void game_free(Game *game);

/* The entry that is to be placed, or -1 when the day is over. */
int game_next_entry(const Game *game);

/* The machines that it may use, or NULL where it may go anywhere. */
const int *game_allowed(const Game *game, int *count);

/* Fails, changing nothing, if the job may not use the machine. */
bool game_place(Game *game, int machine, Error *error);

/* The user's side, for a picture. It borrows from the game. */
SideView game_view(const Game *game);

#endif
