#pragma once

#include "format.hpp"

namespace phasecheck::readers {

/// The snapshots of a run, found but not yet read.
class Series {
public:
    /// Finds those in `request.spec.files`, in the order of the files' names.
    Series(const std::filesystem::path& folder, const Request& request);

    /// Gives each its time, and sorts them. If the times are unknown or in doubt, it
    /// throws an InputError and changes nothing. Frames that state one time become one snapshot, if
    /// they are copies of each other or parts of one grid.
    void settle_times(const OutputSpec& spec);

    std::size_t size() const { return entries_.size(); }
    std::size_t file_count() const { return files_.size(); }
    const std::vector<std::string>& notes() const { return notes_; }
    Pieces load(std::size_t index) const;
    std::string file(std::size_t index) const { return folder_ / files_[entries_[index].file]; }

    // These two need settled times. They are the files' own, not yet scaled.
    double time(std::size_t index) const { return entries_[index].time; }
    Rounding time_rounding() const { return time_rounding_; }

private:
    struct Entry {
        Frame frame;
        std::size_t file = 0;
        double time = 0;
        std::vector<Frame> other_parts = {};
    };

    std::vector<Time> own_times(bool notes_too) const;
    std::vector<Time> named_times() const;
    std::vector<Time> counted_times() const;
    std::vector<Time> times_from_anywhere(const OutputSpec& spec) const;
    std::vector<Time> times(const OutputSpec& spec) const;

    void join(Entry& held, const Entry& again, std::vector<Pieces>& parts,
              std::size_t& copies) const;

    std::filesystem::path folder_;
    std::string place_;
    std::vector<std::string> files_;
    std::vector<Number> name_numbers_;
    std::vector<Entry> entries_;
    Rounding time_rounding_;
    std::vector<std::string> notes_;
};

} // namespace phasecheck::readers
