// Tasks and results as bytes, for messages and checkpoints. The layout is part of the checkpoint
// format: a change needs a new format version, and a reader for the old one.
#pragma once

#include <compare>
#include <map>

#include "qzeros/job/task.hpp"

namespace qzeros {

std::string encode(const Task& task);
std::string encode(const Result& result);
std::string encode(const Trace& trace);
Task decode_task(std::string_view bytes);
Result decode_result(std::string_view bytes);
/// Empty bytes are an empty trace.
Trace decode_trace(std::string_view bytes);

/// A 128-bit hash; that of an encoded task is the task's name.
struct Key {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  friend bool operator==(const Key&, const Key&) = default;
  friend bool operator<(const Key& x, const Key& y) {
    return std::tie(x.high, x.low) < std::tie(y.high, y.low);
  }
};

Key key_of(std::string_view bytes);

/// Encoded results by the key of their task.
class ResultStore {
 public:
  virtual ~ResultStore() = default;
  virtual std::optional<std::string> find(const Key& key) = 0;
  virtual void add(const Key& key, std::string_view result) = 0;
};

class MemoryStore final : public ResultStore {
 public:
  std::optional<std::string> find(const Key& key) override {
    const auto found = results_.find(key);
    return found == results_.end() ? std::nullopt : std::optional(found->second);
  }
  void add(const Key& key, std::string_view result) override { results_.emplace(key, result); }
  const std::map<Key, std::string>& all() const { return results_; }

 private:
  std::map<Key, std::string> results_;
};

}  // namespace qzeros
