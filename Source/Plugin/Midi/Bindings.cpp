#include "Plugin/Midi/Bindings.h"

#include "Plugin/NumberText.h"

#include <algorithm>

namespace lapse::plugin::midi {
namespace {

// In the order of their enums.
constexpr std::array<std::string_view, 4> modeNames{"none", "follow", "toggle", "momentary"};
constexpr std::array<std::string_view, 2> kindNames{"note", "cc"};

constexpr int middleValue = 64, topValue = 127;

// A foot controller sends these with each program change.
bool selectsBank(const Message& message) {
    return message.number == 0 || message.number == 32;
}

double followed(int value, const ParameterSpec& spec) {
    // With the heel down there is no bend. Bend Range says which way the toe goes.
    if (spec.id == Id::bend)
        return spec.most * value / topValue;
    // A knob's middle is exactly the middle of the range.
    return spec.fromNormalised(value <= middleValue
                                   ? 0.5 * value / middleValue
                                   : 0.5 + 0.5 * (value - middleValue) / (topValue - middleValue));
}

} // namespace

const ParameterSpec& targetSpec(Target target) {
    static constexpr std::array<std::string_view, 2> offAndOn{"Off", "On"};
    static constexpr std::array<ParameterSpec, targetCount - playTarget> buttons{
        {{.key = "play", .name = "Play", .choices = offAndOn},
         {.key = "loop", .name = "Loop", .choices = offAndOn},
         {.key = "loop_start", .name = "Loop Start"},
         {.key = "back", .name = "Back 5 s"},
         {.key = "next_loop", .name = "Next Loop"},
         {.key = "previous_loop", .name = "Previous Loop"},
         {.key = "slower", .name = "Slower"},
         {.key = "faster", .name = "Faster"},
         {.key = "add_marker", .name = "Add Marker"},
         {.key = "save_loop", .name = "Save Loop"}}};
    if (target >= playTarget)
        return buttons[target - playTarget];
    return target == targetOf(Id::quality) ? qualityMenuSpec() : parameterSpecs()[target];
}

double pressedValueFor(Target target, double present) {
    const ParameterSpec& spec = targetSpec(target);
    if (present != spec.standard)
        return present;
    return spec.standard == spec.most ? spec.least : spec.most;
}

bool Binding::hears(const Message& message) const {
    return mode != Mode::none && message.kind == kind && message.channel == channel &&
           message.number == number;
}

double Binding::valueAfter(const Message& message, const ParameterSpec& spec, double present) const {
    const bool pressed = message.value >= (kind == Message::Kind::note ? 1 : middleValue);
    const double target = spec.snapped(pressedValue);
    if (mode == Mode::follow)
        return followed(message.value, spec);
    if (mode == Mode::momentary)
        return pressed ? target : spec.standard;
    if (!pressed)
        return present;
    return present == target ? spec.standard : target;
}

void Bindings::listen(Target target, Binding::Mode mode, double pressedValue) {
    request_ = Request{mode, static_cast<std::uint16_t>(target), static_cast<float>(pressedValue)};
}

std::optional<Target> Bindings::listeningFor() const {
    const Request request = request_;
    return request.mode != Binding::Mode::none ? std::optional<Target>(request.target) : std::nullopt;
}

bool Bindings::learn(const Message& message) {
    const bool canBind = message.kind == Message::Kind::controller
                             ? message.number < firstModeController && !selectsBank(message)
                             : message.kind == Message::Kind::note && message.value > 0;
    const Request request = canBind ? request_.exchange({}) : Request{};
    if (request.mode == Binding::Mode::none)
        return false;
    bindings_[request.target] =
        Binding{request.mode, message.kind, static_cast<std::uint8_t>(message.channel),
                static_cast<std::uint8_t>(message.number), request.pressedValue};
    return true;
}

std::string Bindings::write() const {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    for (Target target = 0; target < targetCount; ++target)
        if (const Binding binding = of(target); binding.mode != Binding::Mode::none)
            text << targetSpec(target).key << ' ' << kindNames[static_cast<std::size_t>(binding.kind)] << ' '
                 << +binding.number << " channel " << binding.channel + 1 << ' '
                 << modeNames[static_cast<std::size_t>(binding.mode)] << ' '
                 << numberText(binding.pressedValue, 3) << '\n';
    return text.str();
}

int Bindings::read(const std::string& text) {
    std::istringstream lines(text);
    int leftOut = 0;
    for (std::string line; std::getline(lines >> std::ws, line);)
        leftOut += readLine(line) ? 0 : 1;
    return leftOut;
}

bool Bindings::readLine(const std::string& line) {
    std::istringstream words(line);
    words.imbue(std::locale::classic());
    std::string key, kindName, channelWord, modeName;
    int number = 0, channel = 0;
    double pressedValue = 0;
    words >> key >> kindName >> number >> channelWord >> channel >> modeName >> pressedValue;
    Target target = 0;
    while (target < targetCount && targetSpec(target).key != key)
        ++target;
    const auto kind = std::ranges::find(kindNames, kindName) - kindNames.begin();
    const auto mode = std::ranges::find(modeNames, modeName) - modeNames.begin();
    if (words.fail() || target == targetCount || kind == std::ssize(kindNames) ||
        mode == std::ssize(modeNames) || number < 0 || number > topValue || channel < 1 || channel > 16)
        return false;
    bindings_[target] = Binding{static_cast<Binding::Mode>(mode), static_cast<Message::Kind>(kind),
                                static_cast<std::uint8_t>(channel - 1), static_cast<std::uint8_t>(number),
                                static_cast<float>(targetSpec(target).snapped(pressedValue))};
    return true;
}

} // namespace lapse::plugin::midi
