#include "solver/values/root_list.hpp"

#include "solver/find/same_root.hpp"

namespace qzeros {

void add_from_neighbour(const std::vector<Root>& found, std::vector<Root>& roots) {
  if (roots.empty()) {
    roots = found;
    return;
  }
  std::vector<Root> added;
  for (const Root& root : found) {
    const auto same = [&](const Root& x) {
      return x.order * root.order > 0 && same_root(x, root, kValueErrorMargin);
    };
    int order = 0;
    for (const Root& other : roots) order += same(other) ? other.order : 0;
    if (std::abs(order) < std::abs(root.order)) added.push_back(root);
  }
  std::erase_if(roots, [&](const Root& x) {
    return std::ranges::any_of(added, [&](const Root& root) {
      return x.order * root.order > 0 && same_root(x, root, kValueErrorMargin);
    });
  });
  roots.insert(roots.end(), added.begin(), added.end());
}

// A cluster takes in its neighbours too: when it was divided out, its error moved them.
void add_joined(Root root, std::vector<Root>& roots) {
  const auto same = [&](const Root& x) {
    const double reach = std::max(x.cluster ? x.error : 0, root.cluster ? root.error : 0);
    return x.order * root.order > 0 && (same_root(x, root, kValueErrorMargin) ||
                                        (x.error > 0 && std::abs(x.z - root.z) < 2 * reach));
  };
  for (auto other = roots.begin(); (other = std::ranges::find_if(roots, same)) != roots.end();) {
    const int order = root.order + other->order;
    const bool named = other->error == 0;
    const Complex z =
        named ? other->z
              : root.z + (other->z - root.z) * (static_cast<double>(other->order) / order);
    root = {z,
            std::max(std::abs(z - root.z) + root.error, std::abs(z - other->z) + other->error),
            order,
            !named || root.cluster,
            {}};
    roots.erase(other);
  }
  roots.push_back(root);
}

}  // namespace qzeros
