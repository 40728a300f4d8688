// A cache of the few values that were used last.
#pragma once

#include <algorithm>
#include <list>

namespace qzeros {

template <class Name, class Value, std::size_t kCapacity>
class Recent {
 public:
  template <class Make>
  const Value& get(const Name& name, const Make& make) {
    const auto found = std::ranges::find(items_, name, &std::pair<Name, Value>::first);
    if (found != items_.end()) {
      items_.splice(items_.begin(), items_, found);
    } else {
      if (items_.size() == kCapacity) items_.pop_back();
      items_.emplace_front(name, make());
    }
    return items_.front().second;
  }

 private:
  std::list<std::pair<Name, Value>> items_;
};

}  // namespace qzeros
