/* A policy's moves in a scene, each beside the others that it could have made. */
#ifndef SLBR_TRACE_DUEL_H
#define SLBR_TRACE_DUEL_H

#include "trace/scene.h"

enum {
    MOST_CHOICES = 32,
};

/* One move, after which the policy goes on by its own rule. */
typedef struct {
    int job;
    int machine;
    int alike;     /* further machines with the same speed and load */
    double load;   /* of the machine, before the move */
    Estimate cost; /* the expected makespan, given what the policy knew */
    Estimate over; /* that, less the cost of the move that was made; paired */
    double today;  /* the makespan with this scene's sizes */
} Alternative;

/* What is left to place after a turn. */
typedef struct {
    int jobs;    /* those that turn out to be 0 included */
    double mean; /* their mean sizes, added up */
} Backlog;

/* Plain data. */
typedef struct {
    int turn; /* among the entries, in the policy's order */
    Backlog left;
    int futures; /* draws of the unseen sizes behind each estimate; 0 where costs are exact */
    int omitted; /* moves that there is no room for: those that would end latest */
    int count;
    Alternative choices[MOST_CHOICES]; /* the move that was made, then the others by rising cost */
} Review;

/* The single change of a move that would have lowered this scene's makespan most. */
typedef struct {
    int turn; /* -1 if none helps */
    Alternative choice;
    bool partial; /* there was no time to try every change */
} Hindsight;

/* The side whose moves can be weighed, by preference `focus`; or -1. */
int duel_side(const Scene *scene, int focus);

Backlog duel_backlog(const Scene *scene, int side, int turn);

/* The work of both is counted, and comes to about a second at most. */
bool duel_review(Review *review, const Scene *scene, int side, int turn, const Task *task,
                 Error *error);
bool duel_hindsight(Hindsight *hindsight, const Scene *scene, int side, const Task *task,
                    Error *error);

#endif
