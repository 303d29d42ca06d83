/* A one-way hash: the first 64 bits of Nettle's SHA-256. */
#ifndef SGB_BASE_DIGEST_H
#define SGB_BASE_DIGEST_H

#include <nettle/sha2.h>
#include <stddef.h>
#include <stdint.h>

typedef struct sgb_digest {
    struct sha256_ctx state;
    uint64_t words[64]; /* that wait to be hashed together */
    size_t count;
} sgb_digest;

void sgb_digest_init(sgb_digest *digest);
void sgb_digest_word(sgb_digest *digest, uint64_t word);

/* Their length is hashed too, so two lists of strings differ even if their concatenations agree. */
void sgb_digest_bytes(sgb_digest *digest, const void *bytes, size_t length);

uint64_t sgb_digest_finish(sgb_digest *digest);

#endif
