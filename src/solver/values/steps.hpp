// A computation that pauses while it waits for values of the function. It is written as a
// coroutine, so that each search reads from top to bottom: `co_await` runs another one to its end.
#pragma once

#include <coroutine>
#include <exception>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace qzeros {

/// Pauses until the condition holds. It is tested whenever the computation is advanced.
struct Until {
  explicit Until(std::function<bool()> test) : condition(std::move(test)) {}

  bool await_ready() const { return condition(); }
  template <class Promise>
  void await_suspend(std::coroutine_handle<Promise> waiter) const {
    waiter.promise().ready = condition;
  }
  void await_resume() const {}

  std::function<bool()> condition;
};

template <class Value>
class Steps {
 public:
  struct promise_type {
    Steps get_return_object() { return Steps(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() const noexcept { return {}; }
    std::suspend_always final_suspend() const noexcept { return {}; }
    void return_value(Value value) { result.emplace(std::move(value)); }
    void unhandled_exception() { error = std::current_exception(); }

    std::optional<Value> result = std::nullopt;
    std::exception_ptr error = nullptr;
    std::function<bool()> ready = nullptr;

    promise_type() noexcept {}  // NOLINT(modernize-use-equals-default): so that it is no aggregate.
  };

  Steps(Steps&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Steps& operator=(Steps&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Steps() {
    if (handle_) handle_.destroy();
  }

  /// Goes on as far as the values that have come allow. True once it has ended.
  bool advance() {
    while (!handle_.done()) {
      auto& ready = handle_.promise().ready;
      if (ready && !ready()) return false;
      ready = nullptr;
      handle_.resume();
    }
    return true;
  }
  /// At the end, and once. Throws what the computation threw.
  Value take() {
    if (handle_.promise().error) std::rethrow_exception(handle_.promise().error);
    return std::move(*handle_.promise().result);
  }

  bool await_ready() { return advance(); }
  template <class Promise>
  void await_suspend(std::coroutine_handle<Promise> waiter) {
    waiter.promise().ready = [this] { return advance(); };
  }
  Value await_resume() { return take(); }

 private:
  using Handle = std::coroutine_handle<promise_type>;
  explicit Steps(Handle handle) : handle_(handle) {}

  Handle handle_;
};

/// CurveSide by side, so that their values are asked for in the same rounds.
template <class Value>
Steps<std::vector<Value>> together(std::vector<Steps<Value>> all) {
  const Until ended([&all] {
    bool none_waits = true;
    for (Steps<Value>& one : all) none_waits = one.advance() && none_waits;
    return none_waits;
  });
  co_await ended;
  std::vector<Value> results;
  results.reserve(all.size());
  for (Steps<Value>& one : all) results.push_back(one.take());
  co_return results;
}

}  // namespace qzeros
