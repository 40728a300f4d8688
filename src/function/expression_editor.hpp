// Makes new expressions out of the parts of old ones.
#pragma once

#include <optional>
#include <tuple>

#include "function/expression.hpp"

namespace qzeros {

/// For each node, whether it depends on z.
std::vector<bool> varying_nodes(const std::vector<Node>& nodes);

/// The value of a node without z, if that is proved to be a multiple of 1/2 of moderate size.
std::optional<double> half_integer_value(const std::vector<Node>& nodes, int index);

/// Equal parts become one node, so they can be recognised by their index.
class ExpressionEditor {
 public:
  int add(const Node& node);
  int number(const std::string& decimal) { return add(number_node(decimal)); }
  /// Copies one node of another expression, whose earlier nodes went to `places`.
  int copy(Node node, const std::vector<int>& places);
  /// Writes out a formula in z, nu and s, for these two nodes and a sign.
  int splice(std::string_view text, int z, int nu = -1, int sign = 1);

  const Node& operator[](int index) const { return nodes_[index]; }
  bool varies(int index) const { return varies_[index]; }
  Expression finish(int result) const { return part_of(nodes_, result); }

 private:
  std::vector<Node> nodes_;
  std::vector<bool> varies_;
  std::map<std::tuple<Operation, int, int, std::string_view, std::string, double>, int> places_;
};

/// The expression with one node replaced by a formula in its argument z, its order nu, and s.
Expression with_replaced(const Expression& expression, int index, std::string_view text, int sign);

}  // namespace qzeros
