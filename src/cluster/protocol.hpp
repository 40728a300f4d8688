// What the master and a worker say to each other.
#pragma once

#include <chrono>
#include <cstdint>
#include <cstring>
#include <string>
#include <thread>

#include "qzeros/cluster/world.hpp"

namespace qzeros {

constexpr std::chrono::microseconds kShortestPause{100};  // Between two looks for a message.

enum class Tag {
  kBegin,  ///< To a worker, with the number of threads that the user asked for.
  kTask,
  kEnd,    ///< Cancel what runs, and say goodbye. It may come without a kBegin.
  kReady,  ///< To the master, with the host's name and a Readiness.
  kResult,
  kFailure,
  kInterrupted,  ///< The worker got a signal.
  kGoodbye,
  kGreeting,  ///< To the master, before all else: the job that this rank was given.
  kMeeting,   ///< Between the searches of a Python script, whose package gives it its meaning.
};

struct Readiness {
  int threads = 0;
  Cores cores;
};

struct Stamp {
  std::uint64_t id = 0;
  double seconds = 0;
};

struct Ended {
  Tag tag = Tag::kResult;
  Stamp stamp;
  std::string bytes;
};

/// The fixed part of a message goes last, so that adding and taking it moves no other bytes.
template <class Trailer>
void send(World& world, int rank, Tag tag, std::string bytes, const Trailer& trailer) {
  bytes.append(reinterpret_cast<const char*>(&trailer), sizeof trailer);
  world.send(rank, static_cast<int>(tag), std::move(bytes));
}

template <class Trailer>
Trailer take_trailer(std::string& bytes) {
  Trailer trailer;
  std::memcpy(&trailer, &bytes.at(bytes.size() - sizeof trailer), sizeof trailer);
  bytes.resize(bytes.size() - sizeof trailer);
  return trailer;
}

inline Message wait_for_message(World& world) {
  while (true) {
    if (auto message = world.receive()) return std::move(*message);
    world.sending();
    std::this_thread::sleep_for(2 * kShortestPause);
  }
}

}  // namespace qzeros
