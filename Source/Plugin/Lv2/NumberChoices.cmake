# cmake -DTURTLE=dsp.ttl -P NumberChoices.cmake
# JUCE 7.0.5 spreads a parameter's choices from 0 to 1, though its range is 0, 1, 2 ... So a host's own menu
# would set the wrong one.
cmake_minimum_required(VERSION 3.24)

file(READ "${TURTLE}" rest)
set(done "")
while(rest MATCHES "rdf:value [^ ]+")
    set(value "${CMAKE_MATCH_0}")
    string(FIND "${rest}" "${value}" start)
    string(SUBSTRING "${rest}" 0 ${start} before)
    if(before MATCHES "lv2:scalePoint")
        set(choice 0)
    endif()
    string(APPEND done "${before}rdf:value ${choice}")
    math(EXPR choice "${choice} + 1")
    string(LENGTH "${before}${value}" length)
    string(SUBSTRING "${rest}" ${length} -1 rest)
endwhile()
file(WRITE "${TURTLE}" "${done}${rest}")
