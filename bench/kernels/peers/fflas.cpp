// FFLAS-FFPACK's side of `bench kernels`. It is a program of its own, so that sparsegb needs
// neither C++ nor a BLAS.
//
//     sparsegb-fflas product|vector|triangular|echelon PRIME SIZE SECONDS
//
// It repeats the operation on one thread until it has taken SECONDS, and prints the iterations,
// their total wall and processor time, and OpenBLAS's core type.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <random>
#include <string>
#include <vector>

#include <dlfcn.h>

#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/modular-balanced.h>
#include <givaro/modular.h>

namespace
{

// Of a random matrix, even over GF(2). A lower rank would make elimination look fast.
constexpr size_t most_corank = 8;

struct timing {
    long iterations = 0;
    double seconds = 0, cpu_seconds = 0;
};

template <class Field>
timing measure(const Field &field, const std::string &operation, size_t n, double seconds)
{
    auto *a = FFLAS::fflas_new(field, n, n), *b = FFLAS::fflas_new(field, n, n);
    auto *c = FFLAS::fflas_new(field, n, n);
    // Givaro's generator multiplies modulo 2^31 - 1, so over that field its matrices have rank 1.
    std::mt19937_64 random(1);
    for (size_t i = 0; i < n * n; i++) {
        field.init(a[i], int64_t(random() >> 32));
        field.init(b[i], int64_t(random() >> 32));
    }
    for (size_t i = 0; i < n; i++) {
        if (field.isZero(a[i * n + i])) {
            a[i * n + i] = field.one;
        }
    }
    std::vector<size_t> row_order(n), column_order(n);

    timing total;
    size_t rank = n;
    for (; total.seconds < seconds; total.iterations++) {
        if (operation != "vector") {
            FFLAS::fassign(field, n, n, b, n, c, n);
        }
        const std::clock_t cpu_start = std::clock();
        const auto start = std::chrono::steady_clock::now();
        if (operation == "product") {
            FFLAS::fgemm(field, FFLAS::FflasNoTrans, FFLAS::FflasNoTrans, n, n, n, field.one, a, n,
                         b, n, field.zero, c, n);
        } else if (operation == "vector") {
            FFLAS::fgemv(field, FFLAS::FflasTrans, n, n, field.one, b, n, a, 1, field.zero, c, 1);
        } else if (operation == "triangular") {
            FFLAS::ftrsm(field, FFLAS::FflasLeft, FFLAS::FflasUpper, FFLAS::FflasNoTrans,
                         FFLAS::FflasNonUnit, n, n, field.one, a, n, c, n);
        } else {
            rank = FFPACK::PLUQ(field, FFLAS::FflasNonUnit, n, n, c, n, row_order.data(),
                                column_order.data());
        }
        total.seconds +=
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        total.cpu_seconds += double(std::clock() - cpu_start) / CLOCKS_PER_SEC;
    }
    FFLAS::fflas_delete(a, b, c);
    if (rank + most_corank < n) {
        std::fputs("sparsegb-fflas: the matrix is far from full rank\n", stderr);
        std::exit(1);
    }
    return total;
}

// The first, small run lets the BLAS set up its buffers.
template <class Field>
timing warm_up_and_measure(const Field &field, const std::string &operation, size_t n,
                           double seconds)
{
    measure(field, operation, std::min<size_t>(n, 512), 1e-9);
    return measure(field, operation, n, seconds);
}

} // namespace

int main(int argc, char **argv)
{
    if (argc != 5) {
        std::fputs("usage: sparsegb-fflas OPERATION PRIME SIZE SECONDS\n", stderr);
        return 2;
    }
    const int64_t prime = std::atoll(argv[2]);
    const size_t n = std::strtoul(argv[3], nullptr, 10);
    const double seconds = std::atof(argv[4]);
    if (auto set_threads = (void (*)(int))dlsym(RTLD_DEFAULT, "openblas_set_num_threads")) {
        set_threads(1);
    }
    auto core_name = (char *(*)())dlsym(RTLD_DEFAULT, "openblas_get_corename");

    // The library itself moves from doubles to floats where the prime is small enough.
    using balanced = Givaro::ModularBalanced<double>;
    const timing total =
        prime > 2 && prime <= balanced::maxCardinality()
            ? warm_up_and_measure(balanced(double(prime)), argv[1], n, seconds)
            : warm_up_and_measure(Givaro::Modular<int64_t>(prime), argv[1], n, seconds);
    std::printf("%ld %.9g %.9g %s\n", total.iterations, total.seconds, total.cpu_seconds,
                core_name ? core_name() : "unknown");
    return 0;
}
