# cmake -DTURTLE=dsp.ttl -DURI=... -P AddMidiPort.cmake
# Adds a port for MIDI after the others. JUCE would put MIDI on the port that takes the host's position, and
# Ardour sends nothing to a MIDI port on an audio track.
cmake_minimum_required(VERSION 3.24)

file(READ "${TURTLE}" text)
string(REGEX MATCHALL "lv2:index" ports "${text}")
list(LENGTH ports index)
file(APPEND "${TURTLE}" "
<${URI}>
\tlv2:port [
\t\ta lv2:InputPort , atom:AtomPort ;
\t\tatom:bufferType atom:Sequence ;
\t\tatom:supports midi:MidiEvent ;
\t\tlv2:index ${index} ;
\t\tlv2:symbol \"midi_in\" ;
\t\tlv2:name \"MIDI In\" ;
\t\tlv2:portProperty lv2:connectionOptional ;
\t] .
")
