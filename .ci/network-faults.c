// Plays the fault of a network file system that FAULT names. For LD_PRELOAD; see check-file-systems.
//   late-quota  fsync loses the data and fails, from its call number FAULT_AT on
//   no-fsync    fsync is unsupported
//   close       fsync is unsupported, and closing a temporary file reports a full quota
//   no-flock    flock is unsupported
//   stale       every second read from the start of a .json or .csv record finds its handle stale
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(function) ((__typeof__(&function))dlsym(RTLD_NEXT, #function))

static int plays(const char *fault) { return getenv("FAULT") && strcmp(getenv("FAULT"), fault) == 0; }

static int fail(int error) {
    errno = error;
    return -1;
}

static int is_named(int file, const char *pattern) {
    char link[64], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return readlink(link, path, sizeof path - 1) > 0 && fnmatch(pattern, path, FNM_EXTMATCH) == 0;
}

int fsync(int file) {
    static int calls;
    if (plays("late-quota") && ++calls >= atoi(getenv("FAULT_AT"))) {
        (void)!ftruncate(file, 0);
        return fail(EDQUOT);
    }
    return plays("no-fsync") || plays("close") ? fail(EINVAL) : REAL(fsync)(file);
}

int close(int file) {
    int fails = plays("close") && is_named(file, "*/.cutlift-*.tmp");
    int result = REAL(close)(file);
    return fails ? fail(EDQUOT) : result;
}

int flock(int file, int operation) { return plays("no-flock") ? fail(ENOSYS) : REAL(flock)(file, operation); }

ssize_t pread64(int file, void *bytes, size_t count, off64_t offset) {
    static int reads;
    if (plays("stale") && offset == 0 && is_named(file, "*/@(work|study)/*.@(json|csv)") && reads++ % 2 == 0) {
        fputs("stale handle played\n", stderr);
        return fail(ESTALE);
    }
    return REAL(pread64)(file, bytes, count, offset);
}
