#pragma once

#include "Formats/System/SharedLibrary.h"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
}

#include <memory>

namespace lapse::formats {

/// FFmpeg's libraries, of the versions that we were compiled against. They are never linked.
struct Ffmpeg {
    /// Null if they are not installed.
    static const Ffmpeg* load();

    SharedLibrary util{"avutil", LIBAVUTIL_VERSION_MAJOR};
    LAPSE_LOAD(util, av_dict_get);
    LAPSE_LOAD(util, av_frame_alloc);
    LAPSE_LOAD(util, av_frame_free);
    LAPSE_LOAD(util, av_free);
    LAPSE_LOAD(util, av_get_bytes_per_sample);
    LAPSE_LOAD(util, av_get_packed_sample_fmt);
    LAPSE_LOAD(util, av_log_set_level);
    LAPSE_LOAD(util, av_malloc);
    LAPSE_LOAD(util, av_opt_set);
    LAPSE_LOAD(util, av_strerror);

    SharedLibrary codec{"avcodec", LIBAVCODEC_VERSION_MAJOR};
    LAPSE_LOAD(codec, av_packet_alloc);
    LAPSE_LOAD(codec, av_packet_free);
    LAPSE_LOAD(codec, av_packet_get_side_data);
    LAPSE_LOAD(codec, av_packet_unref);
    LAPSE_LOAD(codec, avcodec_alloc_context3);
    LAPSE_LOAD(codec, avcodec_descriptor_get);
    LAPSE_LOAD(codec, avcodec_find_decoder);
    LAPSE_LOAD(codec, avcodec_free_context);
    LAPSE_LOAD(codec, avcodec_get_name);
    LAPSE_LOAD(codec, avcodec_open2);
    LAPSE_LOAD(codec, avcodec_parameters_to_context);
    LAPSE_LOAD(codec, avcodec_receive_frame);
    LAPSE_LOAD(codec, avcodec_send_packet);

    SharedLibrary format{"avformat", LIBAVFORMAT_VERSION_MAJOR};
    LAPSE_LOAD(format, av_probe_input_buffer2);
    LAPSE_LOAD(format, av_read_frame);
    LAPSE_LOAD(format, avformat_alloc_context);
    LAPSE_LOAD(format, avformat_close_input);
    LAPSE_LOAD(format, avformat_find_stream_info);
    LAPSE_LOAD(format, avformat_open_input);
    LAPSE_LOAD(format, avio_alloc_context);
    LAPSE_LOAD(format, avio_context_free);
};

/// For FFmpeg's functions that free an object and clear the pointer to it.
template <typename Object>
struct FfmpegFreer {
    void (*free)(Object**);
    void operator()(Object* object) const { free(&object); }
};

template <typename Object>
using FfmpegOwned = std::unique_ptr<Object, FfmpegFreer<Object>>;

template <typename Object>
FfmpegOwned<Object> owned(Object* object, void (*free)(Object**)) {
    if (object == nullptr)
        throw std::bad_alloc();
    return {object, {free}};
}

} // namespace lapse::formats
