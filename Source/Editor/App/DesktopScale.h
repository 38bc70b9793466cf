#pragma once

namespace lapse::editor {

/// For the app, before its first window: makes everything as large as the desktop asks. JUCE follows
/// GNOME's setting, but not GDK_SCALE, QT_SCALE_FACTOR or Xft.dpi, which other Linux desktops use.
void followDesktopScale();

} // namespace lapse::editor
