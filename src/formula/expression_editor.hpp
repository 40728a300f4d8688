// Makes new expressions out of the parts of old ones.
#pragma once

#include <functional>
#include <optional>
#include <tuple>

#include "formula/constants.hpp"

namespace qzeros {

/// For each node, whether it depends on z.
std::vector<bool> varying_nodes(const std::vector<Node>& nodes);

/// Equal parts become one node, so they can be recognised by their index.
class ExpressionEditor {
 public:
  int add(const Node& node);
  int number(const std::string& decimal) { return add(number_node(decimal)); }
  /// Copies one node of another expression, whose earlier nodes went to `places`.
  int copy(Node node, const std::vector<int>& places);
  int copy(const Expression& expression);
  int call(const Builtin& function, const std::vector<int>& arguments);
  /// `swept` is the node of the swept parameter, or any constant if there is none.
  int call_series(std::shared_ptr<const InfiniteSeries> series, long first, int swept);
  /// Writes out one of the project's own formulas. Its last argument is z, the earlier ones are nu,
  /// nb and nc, and s is the sign.
  int splice(std::string_view text, const std::vector<int>& arguments, int sign = 1);
  /// The same with the arguments of a call, and differentiated as that is.
  int splice_for(const Node& call, const Continuation& form, int sign = 1);

  /// The node, but with a constant argument that cannot be told from its cut put exactly on it.
  int settled_on_cut(int index);
  const std::set<std::string>& put_on_cut() const { return put_on_cut_; }

  int derivative(int result, int variable);
  /// What `build` makes of the arguments, differentiated so often in each.
  int differentiated(std::vector<int> arguments, const std::vector<std::size_t>& orders,
                     const std::function<int(const std::vector<int>&)>& build);

  std::vector<int> arguments_of(const Node& call) const {
    return qzeros::arguments_of(nodes_, call);
  }
  /// In rising order.
  std::vector<int> needed_by(int result) const;
  const std::vector<Node>& nodes() const { return nodes_; }
  const Node& operator[](int index) const { return nodes_[index]; }
  bool varies(int index) const { return varies_[index]; }
  Expression finish(int result) const { return part_of(nodes_, result); }

 private:
  std::vector<Node> nodes_;
  std::vector<bool> varies_;
  std::map<std::tuple<Operation, int, int, std::string_view, std::string, double, Orders, bool,
                      bool, const InfiniteSeries*>,
           int>
      places_;
  /// By the variable, and then by the node. A derivative of a derivative needs them all again.
  std::map<int, std::map<int, int>> slopes_;
  std::set<std::string> put_on_cut_;
  int marks_ = 0;
  /// The function whose Continuation by jump is being written out; its calls are made `uncut`.
  const Builtin* continued_ = nullptr;
};

/// The expression with one node replaced by a formula in its argument z, its order nu, and s.
Expression with_replaced(const Expression& expression, int index, const Continuation& form,
                         int sign);

}  // namespace qzeros
