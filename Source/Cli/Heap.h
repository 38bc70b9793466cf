#pragma once

namespace lapse::cli {

/// Asks for the first few megabytes of the heap in huge pages, where the system has them. Faulting them in
/// one small page at a time can be a fifth of a short render.
void prepareHeap();

} // namespace lapse::cli
