# The pedal's presets. Each sets every control but Quality and Enabled, so that none changes the latency.

# lapse_preset(NAME SYMBOL=VALUE...) appends to `listed` and `values`. The URI is made of the name.
function(lapse_preset name)
    string(TOLOWER "${name}" key)
    string(REPLACE " " "-" key "${key}")
    set(plugin https://lapse.invalid/plugins/pedal-${layout})
    set(head "\n<${plugin}#${key}>\n    a pset:Preset ;\n    lv2:appliesTo <${plugin}> ;\n    rdfs:label \"${name}\"")
    set(ports "")
    list(FILTER defaults EXCLUDE REGEX "^(quality|enabled)=")
    foreach(default IN LISTS defaults)
        string(REGEX MATCH "^[^=]+" symbol ${default})
        set(settings ${default} ${ARGN})
        list(FILTER settings INCLUDE REGEX "^${symbol}=")
        list(GET settings -1 setting)
        string(REGEX MATCH "[^=]+$" value ${setting})
        string(REGEX REPLACE "^(-?[0-9]+)$" "\\1.0" value ${value}) # some hosts take only floats
        string(APPEND ports " ;\n    lv2:port [ lv2:symbol \"${symbol}\" ; pset:value ${value} ]")
    endforeach()
    set(listed "${listed}${head} ;\n    rdfs:seeAlso <${layout}-presets.ttl> .\n" PARENT_SCOPE)
    set(values "${values}${head}${ports} .\n" PARENT_SCOPE)
endfunction()

# Writes BUNDLE/LAYOUT-presets.ttl from `defaults`, and sets RESULT to the manifest's entries.
function(lapse_write_pedal_presets layout bundle result)
    set(listed "")
    set(values "")
    lapse_preset("Half Step Down" pitch=-1)
    lapse_preset("Whole Step Down" pitch=-2)
    lapse_preset("Octave Down" pitch=-12)
    lapse_preset("Add Octave Below" pitch=-12 mix=50 gain=3)
    lapse_preset("Add Octave Above" pitch=12 mix=50 gain=3)
    lapse_preset("Natural Voice" pitch=3 formant_preserve=1 transients=35)
    lapse_preset("Octave Organ" transients=20 voice_1_level=-5 voice_2_pitch=-12 voice_2_level=-5
                 voice_3_pitch=12 voice_3_level=-7 voice_4_pitch=24 voice_4_level=-14)
    lapse_preset("Twelve-String" voice_1_level=-3 voice_2_pitch=12.05 voice_2_level=-8 voice_2_pan=30
                 voice_3_pitch=-0.06 voice_3_level=-11 voice_3_pan=-30)
    lapse_preset("Dive" bend_range=-24 bend_time=0.6)
    lapse_preset("Foot Octave" bend_range=12)
    lapse_preset("Doubler" voice_1_level=-4 voice_2_pitch=0.09 voice_2_level=-7 voice_2_pan=-90
                 voice_3_pitch=-0.11 voice_3_level=-7 voice_3_pan=90)
    lapse_preset("Fifths" voice_1_level=-3 voice_2_pitch=7 voice_2_level=-4)
    file(CONFIGURE OUTPUT "${bundle}/${layout}-presets.ttl" CONTENT "${turtlePrefixes}${values}" @ONLY)
    set(${result} "${listed}" PARENT_SCOPE)
endfunction()
