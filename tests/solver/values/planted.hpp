// Seeded functions whose roots are known: clusters, multiple roots, close pairs, thin boxes, growth
// and noise.
#pragma once

#include <algorithm>
#include <random>
#include <string>

#include "qzeros/solver/box.hpp"

namespace qzeros::test {

struct PlantedFunction {
  struct Root {
    Complex z;
    int order;
  };
  Box box;
  std::vector<Root> roots;
  Complex rate;
  double noise = 0;
  double floor = 0;  ///< An absolute noise.

  explicit PlantedFunction(std::uint64_t seed) {
    std::mt19937_64 engine(seed);
    const auto between = [&](double low, double high) {
      return low + (high - low) * static_cast<double>(engine() >> 11) * 0x1p-53;
    };
    const auto log_between = [&](double low, double high) {
      return std::exp(between(std::log(low), std::log(high)));
    };
    const auto anywhere = [&](double distance) { return std::polar(distance, between(0, 7)); };
    const double size = log_between(1e-4, 1e5);
    const Complex centre = anywhere(size * log_between(0.1, 100));
    box = Box::around(centre, size,
                      size * (seed % 5 == 0 ? log_between(1e-4, 0.1) : log_between(0.2, 5)));
    if (seed % 3 != 0) rate = anywhere(between(0, 30) / box.half_diagonal());
    for (std::uint64_t i = engine() % 14; i > 0; --i) {
      const double re = between(-0.6, 0.6);
      Complex z = centre + Complex(box.width() * re, box.height() * between(-0.6, 0.6));
      if (!roots.empty() && engine() % 4 == 0)
        z = roots.back().z + anywhere(size * log_between(1e-8, 1e-2));
      roots.push_back({z, std::array{1, 1, 1, 1, 1, 2, 3, -1, -1, -2}.at(engine() % 10)});
    }
    if (seed % 4 == 1) noise = log_between(1e-12, 1e-4);
    if (seed % 8 == 3)
      floor = log_between(1e-12, 1e-4) *
              std::min(std::abs((*this)(box.corners()[0])), std::abs((*this)(box.corners()[2])));
  }

  Complex operator()(Complex z) const {
    Complex product = std::exp(rate * (z - box.centre()));
    for (const Root& root : roots)
      product *= std::pow((z - root.z) / box.half_diagonal(), root.order);
    if (noise + floor == 0) return product;
    std::minstd_rand engine(std::hash<double>()(z.real()) * 31 + std::hash<double>()(z.imag()));
    const double re = static_cast<double>(engine()) * 0x1p-30 - 1;
    const Complex random(re, static_cast<double>(engine()) * 0x1p-30 - 1);
    return product + random * (noise * std::abs(product) + floor);
  }

  /// Why a complete list is wrong; empty if it is right. Zeros and poles that are closer than
  /// `least_pair` may be missing. `Found` has z, error and order.
  template <class Found>
  std::string fault_of(std::vector<Found> found, double least_pair) const {
    std::vector<int> left;
    for (const Root& root : roots) left.push_back(root.order);
    const auto paired = [&](const Root& root) {
      return std::ranges::any_of(roots, [&](const Root& x) {
        return x.order * root.order < 0 && std::abs(x.z - root.z) < least_pair;
      });
    };
    // The most exact rows choose first. A root beside a hidden pair may be moved by it.
    std::ranges::sort(found, {}, &Found::error);
    for (const double moved : {0.0, 4 * least_pair}) {
      for (Found& one : found) {
        for (std::size_t i = 0; i < roots.size(); ++i) {
          if (left[i] * one.order <= 0 ||
              std::abs(roots[i].z - one.z) > one.error + (paired(roots[i]) ? moved : 0))
            continue;
          const int taken = std::abs(one.order) < std::abs(left[i]) ? one.order : left[i];
          left[i] -= taken;
          one.order -= taken;
        }
      }
    }
    if (std::ranges::any_of(found, [](const Found& x) { return x.order != 0; }))
      return "a row has no such root within its error";
    for (std::size_t i = 0; i < roots.size(); ++i) {
      if (left[i] != 0 && !paired(roots[i]) && box.contains(roots[i].z)) return "a root is missing";
    }
    return "";
  }
};

}  // namespace qzeros::test
