#include "harness/harness.h"

#include <algorithm>
#include <benchmark/benchmark.h>
#include <cstdint>
#include <string>
#include <vector>

namespace {

void measure(benchmark::State &state, harness_case *self) {
    const char *error = self->prepare(self);
    if (error != nullptr) {
        state.SkipWithError(error);
        return;
    }
    while (state.KeepRunningBatch(std::max<int64_t>(static_cast<int64_t>(self->batch), 1))) {
        state.SetIterationTime(self->run(self));
    }
    state.SetBytesProcessed(state.iterations() * static_cast<int64_t>(self->bytes));
}

// Prints as usual, and hands each result back to its case.
class Recorder : public benchmark::ConsoleReporter {
  public:
    Recorder() : ConsoleReporter(OO_None) {
    }

    void Add(const char *name, harness_case *self) {
        cases.emplace_back(name, self);
    }

    void ReportRuns(const std::vector<Run> &runs) override {
        for (const Run &run : runs) {
            for (const auto &[name, self] : cases) {
                if (name == run.run_name.function_name && run.run_type == Run::RT_Iteration &&
                    run.real_accumulated_time > 0) {
                    const double seconds =
                        run.real_accumulated_time / static_cast<double>(run.iterations);
                    self->seconds = self->seconds > 0 ? std::min(self->seconds, seconds) : seconds;
                }
            }
        }
        ConsoleReporter::ReportRuns(runs);
    }

  private:
    std::vector<std::pair<std::string, harness_case *>> cases;
};

Recorder &recorder() {
    static Recorder instance;
    return instance;
}

} // namespace

void harness_begin(int *argc, char **argv) {
    // Hundreds of cases call for a shorter default, which the user's own flag overrides.
    static std::string brief = "--benchmark_min_time=0.03";
    std::vector<char *> arguments(argv, argv + *argc);
    arguments.insert(arguments.begin() + 1, brief.data());
    int count = static_cast<int>(arguments.size());
    benchmark::Initialize(&count, arguments.data());
    std::copy_n(arguments.begin(), count, argv);
    *argc = count;
}

void harness_add(const char *name, harness_case *self) {
    recorder().Add(name, self);
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns what it registers
    benchmark::RegisterBenchmark(name, measure, self)
        ->UseManualTime()
        ->Unit(benchmark::kMicrosecond);
}

void harness_run() {
    benchmark::RunSpecifiedBenchmarks(&recorder());
    benchmark::Shutdown();
}
