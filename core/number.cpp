#include "core/number.h"

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <cstring>

namespace {

template <typename... Format> NumberText written(double value, Format... format) {
    NumberText out{};
    char *end = std::to_chars(out.text, out.text + sizeof out.text - 1, value, format...).ptr;
    // 1e+06 becomes 1e6, and 1e-06 becomes 1e-6.
    if (char *exponent = std::strchr(out.text, 'e')) {
        char *to = exponent + (exponent[1] == '-' ? 2 : 1);
        const char *from = exponent + (exponent[2] == '0' ? 3 : 2);
        const auto length = static_cast<size_t>(end - from);
        std::memmove(to, from, length + 1);
        end = to + length;
    }
    out.length = static_cast<size_t>(end - out.text);
    return out;
}

bool reads_better_fixed(double value, double limit) {
    return value == 0 || (std::fabs(value) >= 1e-4 && std::fabs(value) < limit);
}

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

} // namespace

double number_round(double value, int digits) {
    if (digits == ALL_DIGITS || digits >= 17 || !std::isfinite(value))
        return value;
    const NumberText text = written(value, std::chars_format::scientific, digits - 1);
    std::from_chars(text.text, text.text + text.length, value);
    return value;
}

NumberText number_text(double value, int digits) {
    value = number_round(value, digits) + 0.0; // adding zero turns -0 into 0
    const bool fixed =
        reads_better_fixed(value, digits == ALL_DIGITS ? 1e15 : std::pow(10.0, std::fmax(digits, 6)));
    return written(value, fixed ? std::chars_format::fixed : std::chars_format::scientific);
}

NumberText number_text_padded(double value, int digits) {
    value = number_round(value, digits);
    if (value == 0 || !std::isfinite(value))
        return number_text(value, digits);
    const NumberText scientific = written(value, std::chars_format::scientific, digits - 1);
    if (!reads_better_fixed(value, std::pow(10.0, digits)))
        return scientific;
    const long exponent = std::strtol(std::strchr(scientific.text, 'e') + 1, nullptr, 10);
    return written(value, std::chars_format::fixed, digits - 1 - static_cast<int>(exponent));
}

const char *number_scan(const char *start, const char *end, double *value) {
    const char *digits = start < end && (*start == '+' || *start == '-') ? start + 1 : start;
    if (digits == end || !(is_digit(*digits) || *digits == '.'))
        return start;
    const auto result = std::from_chars(digits, end, *value);
    if (result.ec == std::errc::invalid_argument)
        return start;
    if (result.ec == std::errc::result_out_of_range)
        *value = HUGE_VAL;
    if (*start == '-')
        *value = -*value;
    return result.ptr;
}

bool number_parse(const char *text, double *value) {
    text += std::strspn(text, " \t");
    const char *stop = number_scan(text, text + std::strlen(text), value);
    return stop != text && stop[std::strspn(stop, " \t")] == '\0' && std::isfinite(*value);
}
