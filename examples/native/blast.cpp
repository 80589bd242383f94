// A spherical front that grows in the unit cube, followed by patches of a finer level. The hierarchy changes, so it
// is given on every due step, and each rank gives only its own patches.
//
//   mpirun -np 3 blast blast.json
#include <catalyze.h>
#include <mpi.h>

#include <array>
#include <cmath>
#include <iostream>
#include <vector>

namespace {

constexpr int kCells = 8;    // Along the edge of a patch.
constexpr int kPatches = 2;  // Along the edge of the cube, on level 0.
constexpr int kSteps = 6;

using Index = std::array<int, 3>;

struct Patch {
  int level;
  int number;
  Index first;
  double spacing;
  std::vector<double> front;    // At points: the distance outside the front.
  std::vector<double> density;  // In cells.
};

double distanceOutside(double radius, double x, double y, double z) {
  return std::hypot(x - 0.5, y - 0.5, z - 0.5) - radius;
}

template <typename Visit>
void eachIndex(int count, Visit visit) {
  for (int k = 0; k < count; k++) {
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < count; i++) visit(i, j, k);
    }
  }
}

void fill(Patch &patch, double radius) {
  auto position = [&](int axis, double index) { return (patch.first[axis] + index) * patch.spacing; };
  eachIndex(kCells + 1, [&](int i, int j, int k) {
    patch.front.push_back(distanceOutside(radius, position(0, i), position(1, j), position(2, k)));
  });
  eachIndex(kCells, [&](int i, int, int) { patch.density.push_back(1 + radius * position(0, i + 0.5)); });
}

// Level 0 covers the cube, and level 1 lies wherever the front may be. The ranks take turns.
std::vector<Patch> regrid(double radius, int rank, int ranks) {
  std::vector<Patch> own;
  for (int level = 0; level < 2; level++) {
    int number = 0;
    double edge = 1.0 / (kPatches << level);
    eachIndex(kPatches << level, [&](int i, int j, int k) {
      double distance = distanceOutside(radius, (i + 0.5) * edge, (j + 0.5) * edge, (k + 0.5) * edge);
      if (level > 0 && std::abs(distance) > edge * std::sqrt(0.75)) return;
      if (number % ranks == rank) {
        own.push_back({level, number, {i * kCells, j * kCells, k * kCells}, edge / kCells, {}, {}});
        fill(own.back(), radius);
      }
      number++;
    });
  }
  return own;
}

void check(int status) {
  if (status != CATALYZE_OK) std::cerr << catalyze_error_message() << '\n';
}

catalyze_array scalars(const std::vector<double> &values) {
  return catalyze_scalars(CATALYZE_FLOAT64, values.data(), static_cast<int64_t>(values.size()));
}

void adaptor(const std::vector<Patch> &patches, int step, double time) {
  int due;
  catalyze_request(step, time, false, &due);
  if (!due) return;
  check(catalyze_composite(CATALYZE_OVERLAPPING_AMR));
  for (const Patch &patch : patches) {
    auto [i, j, k] = patch.first;
    const int extent[] = {i, i + kCells, j, j + kCells, k, k + kCells};
    const double spacing[] = {patch.spacing, patch.spacing, patch.spacing};
    check(catalyze_begin_amr_block(patch.level, patch.number));
    check(catalyze_image(extent, nullptr, nullptr, spacing, nullptr));
    check(catalyze_field(CATALYZE_POINT_DATA, "front", scalars(patch.front)));
    check(catalyze_field(CATALYZE_CELL_DATA, "density", scalars(patch.density)));
    check(catalyze_end_block());
  }
  catalyze_coprocess();
}

}  // namespace

int main(int count, char **words) {
  int threads, rank, ranks;
  MPI_Init_thread(&count, &words, MPI_THREAD_MULTIPLE, &threads);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  catalyze_options options{};
  options.output_directory = "results/blast";
  options.overlap = true;  // The next step is computed while this one's outputs are written.
  check(catalyze_initialize(&options));
  for (int at = 1; at < count; at++) check(catalyze_add_pipeline(words[at], nullptr));
  for (int step = 0; step <= kSteps; step++) {
    double radius = 0.15 + 0.05 * step;
    adaptor(regrid(radius, rank, ranks), step, radius);
  }
  check(catalyze_finalize());
  return MPI_Finalize();
}
