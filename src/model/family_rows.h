/* The rows of the table of families. */
#ifndef SLBR_MODEL_FAMILY_ROWS_H
#define SLBR_MODEL_FAMILY_ROWS_H

#include "model/family.h"

extern const Family family_balls;
extern const Family family_coins;
extern const Family family_speed_trap;
extern const Family family_price;
extern const Family family_lp_gap;
extern const Family family_weighted;

extern const Family family_firm;
extern const Family family_cloud;
extern const Family family_worked;
extern const Family family_correlated;
extern const Family family_random;

extern const Family family_hot_experts;
extern const Family family_restricted;
extern const Family family_gpus;

extern const Family family_reserve_wins;
extern const Family family_adapt_wins;
extern const Family family_hunted_price;
extern const Family family_hunted_gap;

#endif
