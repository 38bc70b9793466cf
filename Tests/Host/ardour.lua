-- ardour7-lua ardour.lua SESSION_FOLDER STEP ARGUMENT...: the steps that ardour.py has Ardour take.
local folder, step = arg[1], arg[2]
local rate = 48000
local floatWavPreset = "6c617073-6500-4000-8000-000000000001"

local function export(name, firstSample, endSample)
    local job = Session:simple_export()
    assert(job:set_preset(floatWavPreset), "Ardour does not find the export preset")
    job:set_name(name)
    job:set_folder(folder)
    job:set_range(tonumber(firstSample), tonumber(endSample))
    assert(job:check_outputs() and job:run_export(), "Ardour's export failed")
end

local function open()
    assert(load_session(folder, "lapse"), "Ardour cannot open the session")
end

-- Ardour connects a track, and takes in a plugin's state and latency, over its next few cycles.
local function settle()
    ARDOUR.LuaAPI.usleep(700000)
end

local steps = {}

-- An empty track, and a tempo map of sections that each read "QUARTER_NOTE TEMPO NOTES NOTE_VALUE".
function steps.create(...)
    assert(create_session(folder, "lapse", rate), "Ardour made no session")
    Session:new_audio_track(1, 2, nil, 1, "input", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true)
    local map = Temporal.TempoMap.write_copy()
    for _, section in ipairs({...}) do
        local beat, tempo, notes, value = section:match("(%S+) (%S+) (%S+) (%S+)")
        local at = Temporal.timepos_t.from_ticks(math.floor(beat * Temporal.ticks_per_beat))
        map:set_tempo(Temporal.Tempo(tonumber(tempo), tonumber(tempo), 4), at)
        map:set_meter(Temporal.Meter(tonumber(notes), tonumber(value)), at)
    end
    Temporal.TempoMap.update(map)
    settle()
    Session:save_state("", false, false, false, false, false)
end

local function insert(format, preset, name)
    local plugin = ARDOUR.LuaAPI.new_plugin(Session, name or "Lapse", ARDOUR.PluginType[format], "")
    assert(not plugin:isnil(), "Ardour does not find the " .. format)
    assert(Session:route_by_name("input"):add_processor_by_index(plugin, 0, nil, true) == 0,
           "Ardour cannot insert the " .. format)
    local instance = plugin:to_insert():plugin(0)
    assert(instance:load_preset(instance:preset_by_label(preset)), "Ardour cannot load the preset " .. preset)
end

function steps.first(firstSample, endSample, format, preset, name)
    open()
    if format then
        insert(format, preset, name)
    end
    settle()
    Session:save_state("", false, false, false, false, false)
    export("first", firstSample, endSample)
end

function steps.reopen(firstSample, endSample)
    open()
    settle()
    export("reopened", firstSample, endSample)
end

assert(AudioEngine:set_backend("None (Dummy)", "", ""), "Ardour has no dummy backend")
steps[step](table.unpack(arg, 3))
close_session()
