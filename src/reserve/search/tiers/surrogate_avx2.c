/* The surrogate for processors with AVX2. */
#ifdef __x86_64__
#define VECTOR_LANES 8
#define VECTOR_TARGET __attribute__((target("avx2")))
#include "reserve/search/tiers/surrogate_kernel.h"

VECTOR_TARGET void surrogate_solve_avx2(Surrogate *surrogate, int batch, Lanes *costs,
                                        Lanes *prices)
{
    solve_batch(surrogate, batch, costs, prices);
}
#else
#include "reserve/search/tiers/surrogate.h"
#endif
