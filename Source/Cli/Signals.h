#pragma once

namespace lapse::cli {

/// From here on, Ctrl-C and its kin only leave a note, so that destructors can remove unfinished files.
void deferSignals();

[[nodiscard]] bool signalWasNoted();

/// Ends the process by the signal that was noted, if any: a shell loop stops only on that.
void deliverSignal();

} // namespace lapse::cli
