# cmake -DBUNDLE=... -DURI=... -DMINOR=... -DMICRO=... -P MakeValid.cmake
# Gives JUCE's Turtle our version, and brings it within LV2's schemas without taking away what hosts read.
cmake_minimum_required(VERSION 3.24)

file(READ "${BUNDLE}/dsp.ttl" text)
string(REGEX REPLACE "lv2:minorVersion [0-9]+" "lv2:minorVersion ${MINOR}" text "${text}")
string(REGEX REPLACE "lv2:microVersion [0-9]+" "lv2:microVersion ${MICRO}" text "${text}")
string(REGEX REPLACE "\t\tfoaf:(homepage|mbox) <> ;\n" "" text "${text}")
string(REPLACE "\ta lv2:Plugin ;" "\ta lv2:Plugin , lv2:PitchPlugin , doap:Project ;" text "${text}")
# Hosts make a menu or a switch of a parameter by its port properties, which only a port may have. They do not
# take it for one of the plugin's, since no lv2:port names it.
set(line "\t[^\n]*\n")
string(REGEX REPLACE "plug:([a-z0-9_]+)\n\ta lv2:Parameter ;\n\trdfs:label (\"[^\"]*\") ;\n((${line})*\tlv2:portProperty)"
       "plug:\\1\n\ta lv2:Parameter , lv2:Port ;\n\trdfs:label \\2 ;\n\tlv2:symbol \"\\1\" ;\n\tlv2:name \\2 ;\n\\3"
       text "${text}")
file(WRITE "${BUNDLE}/dsp.ttl" "${text}
<${URI}:Program>
\ta rdf:Property ;
\trdfs:label \"Program\" .
")

# The first is a feature and no extension, and the second the other way round.
file(READ "${BUNDLE}/ui.ttl" text)
string(REPLACE "\t\tui:noUserResize ,\n\t\tui:resize ;" "\t\tui:resize ;" text "${text}")
string(REPLACE "\t\topts:interface ,\n\t\topts:options ;" "\t\topts:options ;" text "${text}")
file(WRITE "${BUNDLE}/ui.ttl" "${text}")
