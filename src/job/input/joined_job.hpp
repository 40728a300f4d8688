// The one job that stands for several, for `merge` and `--from`.
#pragma once

#include "job/input/option_list.hpp"

namespace qzeros {

struct NamedJob {
  std::string name;   ///< Of its file.
  Settings settings;  ///< Resolved.
};

/// "NAME=VALUE" for the first value of a sweep that has starts; empty for any other job.
std::string where_starts_belong(const Settings& job);

/// The least job that asks for all that the given ones ask for. Throws InputError if there is none.
Settings join_jobs(std::vector<NamedJob> jobs);

/// The options in which the joined job asks for something that none of the jobs does.
std::vector<std::string> gaps_between(std::vector<NamedJob> jobs);

/// The options of `over`, and those of `under` that it does not replace. Parameters go one by one,
/// and a value for one replaces a sweep over it.
Settings overlay(Settings over, Settings under);

/// An old job with the user's changes, less what those changes rule out.
Settings amend_job(Settings old, const Settings& changes);

}  // namespace qzeros
