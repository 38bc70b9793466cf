-- ardour7-lua ardour.lua FOLDER FORMAT: plays Ardour's test tone through Lapse, an octave down,
-- and exports the master bus to FOLDER/FORMAT.wav.
local folder, format = arg[1], arg[2]
local rate = 48000

assert(AudioEngine:set_backend("None (Dummy)", "", ""), "Ardour has no dummy backend")
AudioEngine:set_device_name("Sine Wave 1K, 1/3 Oct")
assert(create_session(folder .. "/session-" .. format, "lapse", rate), "Ardour made no session")

local tracks = Session:new_audio_track(1, 2, nil, 1, "tone", ARDOUR.PresentationInfo.max_order,
                                       ARDOUR.TrackMode.Normal, true)
local track = tracks:front()

-- An export takes no live input, so the tone is recorded first.
local alone = PBD.GroupControlDisposition.NoGroup
track:rec_enable_control():set_value(1, alone)
ARDOUR.LuaAPI.usleep(200000)
Session:maybe_enable_record(false)
Session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
while Session:transport_sample() < 4 * rate do
    ARDOUR.LuaAPI.usleep(100000)
end
Session:request_stop(false, false, ARDOUR.TransportRequestSource.TRS_UI)
ARDOUR.LuaAPI.usleep(1000000)
track:rec_enable_control():set_value(0, alone)

local plugin = ARDOUR.LuaAPI.new_plugin(Session, "Lapse", ARDOUR.PluginType[format], "")
assert(not plugin:isnil(), "Ardour does not find the " .. format)
assert(track:add_processor_by_index(plugin, 0, nil, true) == 0, "Ardour cannot insert the " .. format)

local instance = plugin:to_insert():plugin(0)
assert(instance:load_preset(instance:preset_by_label("Octave Down")), "Ardour cannot load a preset")
ARDOUR.LuaAPI.usleep(500000)
print(format .. ": Ardour compensates " .. plugin:to_insert():signal_latency() .. " samples of latency")

local export = Session:simple_export()
export:set_name(format)
export:set_folder(folder)
export:set_range(0, 3 * rate)
assert(export:check_outputs() and export:run_export(), "Ardour's export failed")
close_session()
