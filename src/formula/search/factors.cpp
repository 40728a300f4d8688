#include "formula/search/factors.hpp"

#include <algorithm>

#include "formula/expression_editor.hpp"
#include "function/ball_arithmetic.hpp"

namespace qzeros {
namespace {

// An order must fit 32 bits.
constexpr double kLargestFactorExponent = 1e9;
// A constant that is still not told from 0 then is kept as a factor, and the search reports it.
constexpr long kMostConstantBits = 4096;

/// The exponent of each factor, by its node.
using Product = std::map<int, std::int64_t>;

void multiply(Product& product, const Product& other, std::int64_t power) {
  for (const auto& [node, exponent] : other) {
    if ((product[node] += power * exponent) == 0) product.erase(node);
  }
}

class Factoriser {
 public:
  explicit Factoriser(const Expression& expression) {
    for (const Node& node : expression.nodes) {
      const Node plain = simplified(node, expression);
      places_.push_back(editor_.add(plain));
    }
    // In order, so that no recursion is deep. A product is dropped after its last use.
    const std::vector<int> needed = editor_.needed_by(places_.back());
    std::map<int, int> uses;
    for (const int i : needed) {
      for (const int operand : {editor_[i].left, editor_[i].right}) ++uses[operand];
    }
    for (const int i : needed) {
      product_of(i);
      has_quotient(i);
      for (const int operand : {editor_[i].left, editor_[i].right}) {
        // The entries of a determinant are needed after their list.
        if (--uses[operand] == 0 && editor_[i].operation != Operation::kList)
          products_.erase(operand);
      }
    }
  }

  std::vector<Factor> factors() {
    std::vector<Factor> all;
    for (const auto& [node, exponent] : product_of(places_.back())) {
      Formula formula(editor_.finish(node));
      if (!editor_.varies(node)) {
        const Ball value = enclose_relative(formula, Ball(), 2, kMostConstantBits);
        if (is_finite(value) && acb_contains_zero(value) == 0) continue;
      }
      all.push_back({std::move(formula), static_cast<std::int32_t>(exponent)});
    }
    return all;
  }

 private:
  /// With its operands in the editor. A power with the exponent n/2 becomes a power of a root, and
  /// a whole order a plain number.
  Node simplified(Node node, const Expression& expression) {
    const auto half = node.operation == Operation::kPower ||
                              (node.function != nullptr && node.function->arguments == 2)
                          ? half_integer_value(expression.nodes, node.right)
                          : std::nullopt;
    if (node.left >= 0) node.left = places_[node.left];
    if (node.right >= 0) node.right = places_[node.right];
    if (!half) return node;
    const bool whole = *half == std::round(*half);
    if (node.operation == Operation::kPower) {
      return {Operation::kWholePower,
              whole ? node.left : editor_.splice("sqrt(z)", {node.left}),
              -1,
              nullptr,
              "",
              whole ? *half : 2 * *half};
    }
    if (whole) node.right = editor_.number(std::to_string(std::lround(*half)));
    return node;
  }

  const Product& product_of(int index) {
    if (const auto found = products_.find(index); found != products_.end()) return found->second;
    Product product = factorise(index);
    const auto too_large = [](const auto& factor) {
      return static_cast<double>(std::abs(factor.second)) > kLargestFactorExponent;
    };
    if (std::ranges::any_of(product, too_large)) product = {{index, 1}};
    return products_[index] = std::move(product);
  }

  Product factorise(int index) {
    const Node node = editor_[index];
    Product product;
    if (!editor_.varies(index)) return {{index, 1}};
    switch (node.operation) {
      case Operation::kNegate:
        multiply(product = product_of(node.left), {{editor_.number("-1"), 1}}, 1);
        return product;
      case Operation::kAdd:
      case Operation::kSubtract:
        return sum(index, node);
      case Operation::kMultiply:
      case Operation::kDivide:
        multiply(product = product_of(node.left), product_of(node.right),
                 node.operation == Operation::kDivide ? -1 : 1);
        return product;
      case Operation::kWholePower:
        multiply(product, product_of(node.left), std::lround(node.number));
        return product;
      case Operation::kCall:
        if (node.function->is_determinant) return determinant(index, node);
        if (!node.function->quotient.empty())
          return product_of(editor_.splice_for(node, rewritten(node.function->quotient)));
        return {{index, 1}};
      default:
        return {{index, 1}};
    }
  }

  /// What the two terms have in common is taken out. That includes their least common denominator.
  Product sum(int index, const Node& node) {
    Product x = product_of(node.left);
    Product y = product_of(node.right);
    Product common;
    for (const Product* term : {&x, &y}) {
      for (const auto& [factor, exponent] : *term) {
        const auto in = [place = factor](const Product& p) {
          return p.contains(place) ? p.at(place) : 0;
        };
        const std::int64_t least = std::min(in(x), in(y));
        if (least != 0 && editor_.varies(factor)) common[factor] = least;
      }
    }
    const bool changed = !common.empty() || has_quotient(node.left) || has_quotient(node.right);
    multiply(x, common, -1);
    multiply(y, common, -1);
    const int left = changed ? write_out(x) : node.left;
    const int right = changed ? write_out(y) : node.right;
    const int rest = editor_.add({node.operation, left, right});
    if (rest != index) rewritten_[index] = true;
    multiply(common, {{rest, 1}}, 1);
    return common;
  }

  /// The least common denominator of each row is taken out.
  Product determinant(int index, const Node& node) {
    std::vector<int> entries = editor_.arguments_of(node);
    const std::size_t size = rows_of_determinant(entries.size());
    Product all;
    for (std::size_t first = 0; first < entries.size(); first += size) {
      const std::span row = std::span(entries).subspan(first, size);
      Product common;
      for (const int entry : row) {
        for (const auto& [factor, exponent] : product_of(entry)) {
          if (exponent < 0 && editor_.varies(factor))
            common[factor] = std::min(common[factor], exponent);
        }
      }
      for (int& entry : row) {
        if (common.empty() && !has_quotient(entry)) continue;
        Product product = product_of(entry);
        multiply(product, common, -1);
        entry = write_out(product);
      }
      multiply(all, common, 1);
    }
    const int rest = editor_.call(*node.function, entries);
    if (rest != index) rewritten_[index] = true;
    multiply(all, {{rest, 1}}, 1);
    return all;
  }

  /// Whether the node as it was written may have a pole, though its product shows none.
  bool has_quotient(int index) {
    if (const auto found = rewritten_.find(index); found != rewritten_.end()) return found->second;
    const Node node = editor_[index];
    bool result = editor_.varies(index) && node.operation != Operation::kVariable;
    if (node.operation == Operation::kCall) {
      result = result && !node.function->quotient.empty();
    } else if (result && node.operation != Operation::kPower) {
      result = (node.operation == Operation::kDivide && editor_.varies(node.right)) ||
               node.number < 0 || has_quotient(node.left) ||
               (node.right >= 0 && has_quotient(node.right));
    } else {
      result = false;
    }
    return rewritten_[index] = result;
  }

  int write_out(const Product& product) {
    int result = -1;
    for (const auto& [node, exponent] : product) {
      const int power = exponent == 1 ? node
                                      : editor_.add({Operation::kWholePower, node, -1, nullptr, "",
                                                     static_cast<double>(exponent)});
      result = result < 0 ? power : editor_.add({Operation::kMultiply, result, power});
    }
    return result < 0 ? editor_.number("1") : result;
  }

  ExpressionEditor editor_;
  std::vector<int> places_;
  std::map<int, Product> products_;
  std::map<int, bool> rewritten_;
};

}  // namespace

std::vector<Factor> factors_of(const Expression& expression) {
  return Factoriser(expression).factors();
}

}  // namespace qzeros
