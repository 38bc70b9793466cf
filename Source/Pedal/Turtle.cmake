# Describes the pedal's ports to hosts. CMake writes it, so that a cross-build has nothing to run.

set(turtlePrefixes "\
@prefix doap:  <http://usefulinc.com/ns/doap#> .
@prefix foaf:  <http://xmlns.com/foaf/0.1/> .
@prefix lv2:   <http://lv2plug.in/ns/lv2core#> .
@prefix pprop: <http://lv2plug.in/ns/ext/port-props#> .
@prefix pset:  <http://lv2plug.in/ns/ext/presets#> .
@prefix rdf:   <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs:  <http://www.w3.org/2000/01/rdf-schema#> .
@prefix units: <http://lv2plug.in/ns/extensions/units#> .
")

# lapse_port(TYPES SYMBOL NAME STATEMENT...) appends to `ports`, and counts `index` up.
function(lapse_port types symbol name)
    set(statements "a ${types}" "lv2:index ${index}" "lv2:symbol \"${symbol}\"" "lv2:name \"${name}\"" ${ARGN})
    list(JOIN statements " ;\n        " statements)
    set(ports "${ports} ;\n    lv2:port [\n        ${statements}\n    ]" PARENT_SCOPE)
    math(EXPR index "${index} + 1")
    set(index ${index} PARENT_SCOPE)
endfunction()

# lapse_control(SYMBOL NAME SHORT_NAME LEAST MOST DEFAULT STATEMENT... [POINTS VALUE=LABEL...])
# also appends SYMBOL=DEFAULT to `defaults`. Only a menu has POINTS: Guitarix makes one of any control that has.
function(lapse_control symbol name shortName least most default)
    cmake_parse_arguments(PARSE_ARGV 6 "" "" "" POINTS)
    list(TRANSFORM _POINTS REPLACE "^(.+)=(.+)$" "lv2:scalePoint [ rdf:value \\1 @semicolon@ rdfs:label \"\\2\" ]")
    lapse_port("lv2:InputPort , lv2:ControlPort" ${symbol} "${name}" "lv2:shortName \"${shortName}\""
               "lv2:minimum ${least}" "lv2:maximum ${most}" "lv2:default ${default}"
               ${_UNPARSED_ARGUMENTS} ${_POINTS})
    set(ports "${ports}" PARENT_SCOPE)
    set(index ${index} PARENT_SCOPE)
    set(defaults ${defaults} ${symbol}=${default} PARENT_SCOPE)
endfunction()

# Writes BUNDLE/LAYOUT.ttl, and sets `defaults`. Hosts store indices and symbols: add ports only at the end.
function(lapse_describe_pedal layout bundle)
    set(index 0)
    set(ports "")
    set(defaults "")
    foreach(way In Out)
        string(TOLOWER ${way} symbol)
        set(types "lv2:${way}putPort , lv2:AudioPort")
        if(layout STREQUAL "mono")
            lapse_port("${types}" ${symbol} ${way})
        else()
            lapse_port("${types}" ${symbol}_left "${way} Left")
            lapse_port("${types}" ${symbol}_right "${way} Right")
        endif()
    endforeach()

    set(semitones "units:unit units:semitone12TET")
    set(percent "units:unit units:pc")
    set(decibels "units:unit units:db")
    set(switch "lv2:portProperty lv2:toggled , lv2:integer")
    lapse_control(pitch Pitch Pitch -24 24 0 ${semitones})
    lapse_control(formant_preserve "Preserve Formants" "Keep Formants" 0 1 0 ${switch})
    lapse_control(formant_shift "Formant Shift" Formants -24 24 0 ${semitones})
    lapse_control(transients Transients Transients 0 100 50 ${percent})
    lapse_control(bend Bend Bend -100 100 0 ${percent})
    lapse_control(bend_range "Bend Range" Range -24 24 12 ${semitones})
    lapse_control(bend_time "Bend Time" Time 0 2 0.02 "units:unit units:s")
    lapse_control(voice_1_level "Voice 1 Level" "Level 1" -60 6 0 ${decibels})
    foreach(voice 2 3 4)
        lapse_control(voice_${voice}_pitch "Voice ${voice} Pitch" "Pitch ${voice}" -24 24 0 ${semitones})
        lapse_control(voice_${voice}_level "Voice ${voice} Level" "Level ${voice}" -60 6 -60 ${decibels})
    endforeach()
    lapse_control(mix Mix Mix 0 100 100 ${percent})
    lapse_control(gain "Output Gain" Gain -36 12 0 ${decibels})
    lapse_control(quality Quality Quality 0 3 1 "lv2:portProperty lv2:enumeration , lv2:integer"
                  POINTS 0=Instant 1=Live 2=Balanced 3=Studio)
    lapse_control(enabled Enabled On 0 1 1 ${switch} "lv2:designation lv2:enabled")
    set(title "Lapse Pedal Mono")
    if(layout STREQUAL "stereo")
        set(title "Lapse Pedal Stereo")
        foreach(voice 2 3 4)
            lapse_control(voice_${voice}_pan "Voice ${voice} Pan" "Pan ${voice}" -100 100 0 ${percent})
        endforeach()
    endif()
    lapse_port("lv2:OutputPort , lv2:ControlPort" latency Latency "lv2:designation lv2:latency"
               "lv2:portProperty lv2:reportsLatency , lv2:integer , pprop:notOnGUI"
               "lv2:minimum 0" "lv2:maximum 192000" "units:unit units:frame")

    string(REPLACE "@semicolon@" ";" ports "${ports}") # a list cannot hold one
    file(CONFIGURE OUTPUT "${bundle}/${layout}.ttl" @ONLY CONTENT "${turtlePrefixes}
<https://lapse.invalid/plugins/pedal-${layout}>
    a lv2:Plugin , lv2:PitchPlugin , doap:Project ;
    doap:name \"${title}\" ;
    doap:license <https://spdx.org/licenses/GPL-3.0-or-later> ;
    doap:maintainer [ a foaf:Person ; foaf:name \"Lapse\" ] ;
    rdfs:comment \"A polyphonic pitch shifter with four voices and a bend.\" ;
    lv2:optionalFeature lv2:hardRTCapable${ports} .
")
    set(defaults ${defaults} PARENT_SCOPE)
endfunction()
