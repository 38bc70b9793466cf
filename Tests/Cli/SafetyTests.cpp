#include "Cli/Workspace.h"
#include "Formats/System/Bytes.h"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <sndfile.h>

#include <csignal>
#include <unistd.h>

namespace lapse::clitest {

using Catch::Contains;

TEST_CASE_METHOD(Workspace, "a bad input is refused in one line and the old output stays") {
    write("out.wav", "precious");
    write("empty.wav", "");
    write("text.wav", "These are the lyrics, not the song.");
    save("good.wav", sines(2000));
    const std::string good = read("good.wav");
    write("stub.wav", good.substr(0, 30));
    write("slow.wav", std::string(good).replace(24, 4, formats::littleEndian<4>(100)));
    write("wide.wav", std::string(good).replace(22, 2, formats::littleEndian<2>(5000)));
    write("deep.wav", std::string(good).replace(34, 2, formats::littleEndian<2>(99)));
    save("wide.aiff", sines(100, 65), SF_FORMAT_AIFF | SF_FORMAT_PCM_16);

    refuse("lapse render missing.wav out.wav", 1, "missing.wav: cannot open it: No such file");
    refuse("lapse render . out.wav", 1, "directory");
    refuse("lapse render empty.wav out.wav", 1, "empty.wav: it is empty");
    refuse("lapse render - out.wav", 1, "standard input: it is empty");
    refuse("lapse render text.wav out.wav", 1, "text.wav: it is not audio");
    refuse("lapse snr text.wav --svg out.svg", 1, "text.wav: it is not audio");
    refuse("lapse render stub.wav out.wav", 1, "header is damaged");
    refuse("lapse render slow.wav out.wav", 1, "100 Hz; Lapse takes 8000 to 384000 Hz");
    refuse("lapse render wide.wav out.wav", 1, "5000 channels; Lapse takes 1 to 64");
    refuse("lapse render deep.wav out.wav", 1, "99 bits");
    refuse("lapse render wide.aiff out.wav", 1, "65 channels");
    refuse("lapse render good.wav out.wav -D 60", 1, "--duration 60 is 1440 times its length");
    refuse("lapse render $'new\\nline\\e[2J.wav' out.wav", 1, "new\\x0aline\\x1b[2J.wav");
    // A Mac has no `timeout`.
    refuse("perl -e 'alarm 20; exec @ARGV' lapse render - out.wav < <(cat slow.wav /dev/zero 2>&-)", 1,
           "100 Hz");
}

TEST_CASE_METHOD(Workspace, "an output that cannot be made is refused") {
    save("in.wav", sines(2000, 9));
    save("mono.wav", sines(2000));
    succeed("echo precious >locked.wav && chmod a-w locked.wav && mkdir folder.wav");
    refuse("lapse render in.wav nowhere/out.wav", 1, "nowhere/out.wav: cannot create it");
    refuse("lapse render in.wav locked.wav", 1, "read-only");
    refuse("lapse render in.wav folder.wav", 1, "it is a folder");
    refuse("lapse render in.wav out.xyz", 2, "needs an extension");
    refuse("lapse render in.wav out.wav --format flac", 2, "contradicts");
    refuse("lapse render mono.wav out.flac --bits float", 1, "at most 24 bits");
    refuse("lapse render in.wav out.flac", 1, "flac cannot hold the input's 9 channels");
    refuse("lapse render in.wav out.mp3", 1, "9 channels");
}

TEST_CASE_METHOD(Workspace, "an input is never the output, under any name", "[posix]") {
    save("in.wav", sines(2000));
    write("map.wav", "1000 1500\n");
    succeed("ln -s in.wav soft.wav && ln -s in.wav soft.svg && ln in.wav hard.wav");
    for (const std::string arguments :
         {"render in.wav in.wav", "render in.wav ./in.wav", "render in.wav soft.wav",
          "render in.wav hard.wav", "render - in.wav <in.wav", "render in.wav - >>in.wav",
          "render in.wav --out-dir .", "render in.wav map.wav -M map.wav", "snr in.wav --svg soft.svg"})
        refuse("lapse " + arguments, 1, "same file");
}

TEST_CASE_METHOD(Workspace, "replacing a file keeps its permissions and the link to it", "[posix]") {
    save("in.wav", sines(2000));
    CHECK(succeed("echo old >real.wav && chmod 640 real.wav && ln -s real.wav link.wav &&"
                  "lapse render in.wav link.wav -t 2 && test -L link.wav && ls -l real.wav")
              .out.starts_with("-rw-r-----"));
    CHECK(load("real.wav").frames() == 4000);
}

#ifdef __linux__
TEST_CASE_METHOD(Workspace, "replacing a file keeps its ACL and its owner, and takes none from the folder",
                 "[posix]") {
    save("in.wav", sines(2000));
    succeed(
        "touch shared.wav plain.wav && setfacl -m u:1234:rw,g::-,o::- shared.wav && setfacl -dm u:99:r . && "
        "{ ((EUID)) || chown 4321:8765 shared.wav; }");
    const std::string before = succeed("getfacl -n shared.wav plain.wav").out;
    REQUIRE_THAT(before, Contains("user:1234:rw-"));
    succeed("lapse render in.wav shared.wav && lapse render in.wav plain.wav");
    CHECK(succeed("getfacl -n shared.wav plain.wav").out == before);
    CHECK(load("shared.wav").frames() == 2000);
}

TEST_CASE_METHOD(Workspace, "another user's file is refused, even in a folder that is open to all",
                 "[posix]") {
    if (geteuid() != 0) {
        WARN("only root can make a file for another user");
        return;
    }
    save("in.wav", sines(2000));
    succeed("echo precious >theirs.wav && chmod 644 theirs.wav in.wav && chmod 777 . && chmod 755 .. && cp "
            "\"$(command -v lapse)\" .");
    refuse("setpriv --reuid 1234 --regid 1234 --clear-groups ./lapse render in.wav theirs.wav", 1,
           "no permission to write it");
}
#endif

TEST_CASE_METHOD(Workspace, "a full disk leaves the old file and no stray one", "[posix]") {
    save("in.wav", sines(48000, 2));
    for (const std::string name :
         {"out.wav", "out.aiff", "out.flac", "out.ogg", "out.opus", "out.mp3", "out.m4a"}) {
        write(name, "precious");
        // A limit on file size fails a write just as a full disk does.
        refuse("ulimit -f 2; lapse render in.wav " + name, 1, name + ": cannot write it");
    }
    if (std::filesystem::exists("/dev/full"))
        refuse("lapse render in.wav - >/dev/full", 1, "No space left");
}

TEST_CASE_METHOD(Workspace, "a signal leaves the old file and no stray one", "[posix]") {
    save("in.wav", sines(480000, 2));
    write("out.wav", "precious");
    const auto before = names();
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        // Job control stops the shell from starting the command with SIGINT ignored.
        const Outcome outcome = run("set -m; lapse render in.wav out.wav -t 20 -p 24 --taps 256 & "
                                    "until ls .lapse-* || ! kill -0 $!; do sleep 0.005; done; kill -" +
                                    std::to_string(number) + " $!; wait $!");
        CHECK_THAT(outcome.out, Contains(".part"));
        CHECK(outcome.status == 128 + number);
        CHECK(read("out.wav") == "precious");
        CHECK(names() == before);
    }
}

TEST_CASE_METHOD(Workspace, "a batch goes on past a bad file and never writes one output twice", "[posix]") {
    succeed("mkdir a b");
    save("a/same.wav", sines(3000));
    save("b/same.wav", sines(5000));
    save("曲 \"1\".FLAC", sines(7000), SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
    write("bad.wav", "not audio at all");
    const Outcome outcome =
        run("lapse render bad.wav a/same.wav b/same.wav 曲* --out-dir new/out -t 2 --jobs 3 --json");
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, Contains("bad.wav: it is not audio") && Contains("b/same.wav: skipped") &&
                                Contains("2 of 4 files failed"));
    CHECK(load("new/out/same.wav").frames() == 6000);
    CHECK(load("new/out/曲 \"1\".FLAC").frames() == 14000);
    CHECK(succeed("ls -A new/out | wc -l | tr -d ' '").out == "2\n");

    const auto report = nlohmann::json::parse(outcome.out);
    REQUIRE(report.size() == 4);
    CHECK(report[0].at("error").is_string());
    CHECK(report[3].at("error").is_null());
    CHECK(report[3].at("input").get<std::string>() == "曲 \"1\".FLAC");

    succeed("lapse render 曲* alone.flac -t 2");
    CHECK((read("alone.flac") == read("new/out/曲 \"1\".FLAC")));
}

TEST_CASE_METHOD(Workspace, "a batch does not replace one of its later inputs") {
    save("take.flac", sines(3000), SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
    save("take.wav", sines(5000));
    CHECK(run("lapse render take.flac take.wav --out-dir . --format wav").status == 1);
    CHECK(load("take.wav").frames() == 5000);
}

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_CASE_METHOD(Workspace, "a render needs less memory than its audio would fill", "[posix]") {
    // Three minutes of stereo are 69 MB as floats.
    save("second.wav", sines(48000, 2));
    const std::string wav = read("second.wav");
    write("header", wav.substr(0, 40) + formats::littleEndian<4>(0xFFFFFFFF));
    write("samples", wav.substr(44));
    const std::string flags = GENERATE("", "--reverse");
    const Outcome outcome = succeed("cat header $(printf 'samples %.0s' {1..180}) | "
                                    "(ulimit -v 65536; lapse render - - --bits float -t 0.5 " +
                                    flags + ") | wc -c");
    CHECK(std::stod(outcome.out) == Approx(90 * 48000 * 8).margin(200));
}

TEST_CASE_METHOD(Workspace, "running out of memory gets a plain message", "[posix]") {
    Sound wide = sines(100, 64);
    wide.rateHz = 384000;
    save("in.wav", wide);
    refuse("ulimit -v 65536; lapse render in.wav out.wav", 1, "in.wav: out of memory");
}
#endif

} // namespace lapse::clitest
