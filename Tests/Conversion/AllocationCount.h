#pragma once

namespace lapse::conversion {

/// How often this program has called operator new.
long allocationCount();

} // namespace lapse::conversion
