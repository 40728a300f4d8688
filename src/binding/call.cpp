#include <mutex>

#include "binding/binding.hpp"

namespace qzeros::binding {

py::str text_of(std::string_view bytes) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

Call::Call(py::list warnings, py::object progress)
    : warnings_(std::move(warnings)), progress_(std::move(progress)) {}

bool Call::in_python(const std::function<void()>& action) {
  const py::gil_scoped_acquire lock;
  try {
    if (!raised_) action();
  } catch (const std::exception&) {
    if (!raised_) raised_ = std::current_exception();
    context_->stop();
  }
  return !raised_;
}

void Call::run(const std::function<void()>& work, bool on_caller) {
  std::mutex mutex;
  std::vector<std::string> said;
  Host host;
  host.warn = [&](const std::string& text) {
    const std::lock_guard lock(mutex);
    said.push_back(text);
  };
  if (!progress_.is_none())
    host.progress = [this](const std::string& text) { in_python([&] { progress_(text); }); };
  host.interrupted = [this] {
    return !in_python([] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    });
  };
  std::exception_ptr failure;
  {
    const py::gil_scoped_release unlocked;
    RunContext context(&host);
    context.computes_on_caller = on_caller;
    context_ = &context;
    try {
      work();
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    context_ = nullptr;
  }
  for (const std::string& text : said) warnings_.append(text_of(text));
  if (raised_) std::rethrow_exception(raised_);
  if (failure) std::rethrow_exception(failure);
}

}  // namespace qzeros::binding
