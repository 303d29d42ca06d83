#include "base/digest.h"

#include <nettle/version.h>
#include <string.h>

#include "base/status.h"

void sgb_digest_init(sgb_digest *digest)
{
    sha256_init(&digest->state);
    digest->count = 0;
}

static void flush(sgb_digest *digest)
{
    sha256_update(&digest->state, digest->count * sizeof *digest->words,
                  (const uint8_t *)digest->words);
    digest->count = 0;
}

void sgb_digest_word(sgb_digest *digest, uint64_t word)
{
    if (digest->count == SGB_COUNT_OF(digest->words)) {
        flush(digest);
    }
    digest->words[digest->count++] = word;
}

void sgb_digest_bytes(sgb_digest *digest, const void *bytes, size_t length)
{
    sgb_digest_word(digest, length);
    flush(digest);
    if (length > 0) {
        sha256_update(&digest->state, length, bytes);
    }
}

uint64_t sgb_digest_finish(sgb_digest *digest)
{
    uint8_t bytes[SHA256_DIGEST_SIZE];
    flush(digest);
#if NETTLE_VERSION_MAJOR < 4
    sha256_digest(&digest->state, sizeof bytes, bytes);
#else
    sha256_digest(&digest->state, bytes);
#endif
    uint64_t first = 0;
    memcpy(&first, bytes, sizeof first);
    return first;
}
