/* The largest input that slbr takes. Past these it refuses before it allocates. */
#ifndef SLBR_BASE_LIMITS_H
#define SLBR_BASE_LIMITS_H

enum {
    LIMIT_JOBS = 50000000,
    LIMIT_MACHINES = 5000000,
    LIMIT_K = 4096,
    LIMIT_RESERVED = 500000000, /* machines reserved, over all jobs */
    LIMIT_ALLOWED = 100000000,  /* machines allowed, over all restricted jobs */
    LIMIT_SAMPLES = 10000000,
    LIMIT_SCENARIO_SIZES = 100000000, /* scenarios times jobs */
    LIMIT_THREADS = 256,
    LIMIT_NAME = 4096, /* bytes */
    LIMIT_NESTING = 64,
    LIMIT_FILE_BYTES = 512 * 1024 * 1024, /* unpacked */
};

/* These keep every load, and its square, finite. */
#define LIMIT_SIZE 1e100
#define LIMIT_SPEED 1e30

#endif
