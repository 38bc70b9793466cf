#pragma once

#include "Editor/Widgets/Widgets.h"

namespace lapse::editor {

/// The four qualities, each with its latency. Behind it are two parameters, Quality and Instant.
class QualityMenu final : public Picker {
public:
    explicit QualityMenu(Edits& edits);
    void poll() override;

private:
    plugin::Processor& processor_;
};

} // namespace lapse::editor
