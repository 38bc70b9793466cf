#pragma once

namespace lapse::cli {

/// Not a std::exception, so that nothing mistakes it for one file's failure.
struct Interrupted {};

/// From here on, Ctrl-C and its kin only leave a note, so that destructors can remove unfinished files.
void deferInterrupts();

void throwIfInterrupted();

/// Ends the process by the signal that was noted, if any: a shell loop stops only on that.
void deliverInterrupt();

} // namespace lapse::cli
