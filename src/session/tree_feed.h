/* The best policy's decision tree for Explore, worked out on another thread. */
#ifndef SLBR_SESSION_TREE_FEED_H
#define SLBR_SESSION_TREE_FEED_H

#include "exact/decisions.h"
#include "session/worker.h"

/* Zeroed, it is empty. It must not move while its work runs. */
typedef struct {
    uint64_t fingerprint; /* of the instance that was asked about */
    bool ready;
    Decisions decisions;
    bool stopped; /* by `error` */
    Error error;
} TreeFeed;

/* Starts the work unless it is done or under way. With NULL it lets go of everything. */
void tree_feed_update(TreeFeed *feed, Workers *workers, const Instance *instance);

#endif
