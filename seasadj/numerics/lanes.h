/* `Lanes` holds several doubles that go through the same arithmetic at once.

   A recursive filter waits on its last value, so four filters cost the time of one. Each lane gets the
   same bits whatever the instruction set, and with one lane where the compiler has no vector types. */
#pragma once

#if defined(__GNUC__)
#define LANES 4
typedef double Lanes __attribute__((vector_size(32), aligned(8)));
#define splat(x) ((Lanes){x, x, x, x})
#else
#define LANES 1
typedef double Lanes;
#define splat(x) (x)
#endif

/* The return type of a function that is compiled twice; the loader picks the copy that the processor runs. */
#if defined(__GNUC__) && !defined(__clang__) && defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
#pragma GCC diagnostic ignored "-Wattributes"
#define Dispatched __attribute__((target_clones("avx2", "default"))) void
#else
#define Dispatched void
#endif
