// Registers the workloads with Google Benchmark. Every rate is items a second of real time.
#include "ntl_route.h"
#include "workloads.h"

#include <bchmin.h>
#include <benchmark/benchmark.h>

#include <climits>
#include <functional>
#include <string>

namespace {

using Maker = std::function<workload *(unsigned threads)>;

// The argument is the number of OpenMP threads.
benchmark::internal::Benchmark *add(const std::string &name, const Maker &make) {
    const auto body = [make](benchmark::State &state) {
        workload *w = make(static_cast<unsigned>(state.range(0)));
        if (!w) {
            state.SkipWithError("does not apply, or is wrong");
            return;
        }
        std::uint64_t items = 0;
        while (state.KeepRunning()) {
            const std::uint64_t done = workload_run(w);
            if (!done)
                state.SkipWithError("failed");
            items += done;
        }
        state.SetItemsProcessed(static_cast<std::int64_t>(items));
        workload_free(w);
    };
    return benchmark::RegisterBenchmark(name.c_str(), body)
        ->UseRealTime()
        ->ArgName("threads")
        ->Arg(1);
}

void add_search(const std::string &name, const std::string &options, bool into_array = false) {
    add(name,
        [=](unsigned threads) {
            return search_workload((options + " threads=" + std::to_string(threads)).c_str(),
                                   into_array);
        })
        ->Arg(2)
        ->Unit(benchmark::kMillisecond);
}

void add_kernels(unsigned m) {
    const std::string field = "/m" + std::to_string(m);
    const char *name;
    for (std::size_t k = 0; (name = bchmin_list_entry(BCHMIN_KERNELS, k, nullptr)); k++) {
        const std::string prefix = std::string("kernel/") + name + "/";
        for (const char *operation : {"multiply", "square", "invert", "map"})
            add(std::string(prefix).append(operation).append(field),
                [=](unsigned) { return kernel_workload(name, operation, m, 0); });
        add(std::string(prefix).append("multiply-dense").append(field),
            [=](unsigned) { return kernel_workload(name, "multiply", m, 1); });
    }
    for (std::size_t mode = 0; (name = gfcomplete_mode(mode)); mode++)
        if (workload *usable = gfcomplete_workload(mode, m)) {
            workload_free(usable);
            add(std::string("peer/gf-complete/").append(name).append(field),
                [=](unsigned) { return gfcomplete_workload(mode, m); });
        }
}

// Each method gets the first of these cases that it applies to. A case with a name is that method's
// own: Gold words are few until they are up-converted, and the searches need small codes.
void add_methods() {
    const struct {
        unsigned m, d;
        const char *only = nullptr, *options = "";
    } cases[] = {{32, 96, "gold"},
                 {24, 9, "completion"},
                 {13, 13, "sieve"},
                 {13, 21, "composition"},
                 {13, 65, "fold"},
                 {8, 14, "census"},
                 {24, 21, "generator", " length=2e5 lightest=1"},
                 {9, 10, "information-set"},
                 {11, 4, "exhaustive"},
                 {32, 28},
                 {31, 28},
                 {32, 6},
                 {31, 6},
                 {62, 6},
                 {32, 120},
                 {32, 8}};
    const char *name;
    for (std::size_t k = 1; (name = bchmin_list_entry(BCHMIN_METHODS, k, nullptr)); k++)
        for (const auto &c : cases) {
            const std::string method = name, m = std::to_string(c.m), d = std::to_string(c.d);
            if (c.only ? method != c.only : !bchmin_method_applies(name, c.m, c.d))
                continue;
            add_search(
                std::string("method/").append(method).append("/m").append(m).append("/d").append(d),
                std::string("n=1e5 method=")
                    .append(method)
                    .append(" m=")
                    .append(m)
                    .append(" d=")
                    .append(d)
                    .append(c.options));
            break;
        }
}

void add_tables(const std::string &keys, unsigned repeat_every) {
    for (const std::size_t bytes : {8U, 16U})
        add("deduplicator/" + keys + "/" + std::to_string(bytes),
            [=](unsigned threads) { return table_workload(bytes, threads, repeat_every); })
            ->Arg(2)
            ->Unit(benchmark::kMillisecond);
    add("peer/table/" + keys, [=](unsigned) {
        return table_workload(0, 1, repeat_every);
    })->Unit(benchmark::kMillisecond);
}

void add_product_counts() {
    const struct {
        const char *name, *options;
    } cases[] = {{"products/i3-even/m32", "method=i3-even m=32 d=28 n=1e6 threads=1"},
                 {"products/i3-heuristic/m31", "method=i3-heuristic m=31 d=28 n=1e6 threads=1"},
                 {"products/i3-heuristic/m15", "method=i3-heuristic m=15 d=28 n=1e6 threads=1"},
                 {"products/i2-odd/m31", "method=i2-odd m=31 d=6 n=1e6 threads=1"},
                 {"products/gold/m32", "method=gold m=32 d=96 n=1e6 threads=1"}};
    for (const auto &c : cases)
        add(c.name, [=](unsigned) { return products_workload(c.options); });
}

void ntl_route(benchmark::State &state) {
    bchmin_options *options = bchmin_options_new();
    bchmin_code *code = nullptr;
    bchmin_options_set_number(options, "m", static_cast<std::uint64_t>(state.range(0)), nullptr);
    bchmin_options_set(options, "d", "28", nullptr);
    bchmin_code_new(options, &code, nullptr);
    const std::string poly = bchmin_code_polynomial(code);
    NtlRoute route(state.range(0), std::stoull(poly.substr(poly.size() > 18 ? 3 : 2), nullptr, 16));
    for (int k = 0; k < 10; k++)
        if (bchmin_check(code, route.word().data(), 28, nullptr) != BCHMIN_OK)
            state.SkipWithError("the baseline made a wrong word");
    while (state.KeepRunning())
        benchmark::DoNotOptimize(route.word());
    state.SetItemsProcessed(state.iterations());
    bchmin_code_free(code);
    bchmin_options_free(options);
}

} // namespace

int main(int argc, char **argv) {
    for (const unsigned m : {16U, 32U, 64U})
        add_kernels(m);
    add_methods();
    add_tables("repeats", 6);
    add_tables("distinct", UINT_MAX);
    for (const std::string format : {"raw", "hex", "log", "compact"})
        add_search("pipeline/" + format, "m=16 d=28 n=2e6 format=" + format);
    add_search("pipeline/array", "m=16 d=28 n=1e6", true);
    for (const std::size_t bytes : {2U, 32U})
        add("peer/look-up/" + std::to_string(bytes),
            [=](unsigned) { return look_up_workload(bytes); });
    add_product_counts();
    add("peer/memset", [](unsigned) { return memset_workload(); });
    auto *ntl = benchmark::RegisterBenchmark("peer/ntl", ntl_route)->UseRealTime()->ArgName("m");
    for (const int m : {13, 14, 16, 31, 32, 64})
        ntl->Arg(m);
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv))
        return 2;
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    return 0;
}
