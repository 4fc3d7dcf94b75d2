// Writing an expression on a diagram's arrow, into the caller's buffer.
#pragma once

#include "formats/chart/write.h"
#include "syntax/specification.h"

typedef struct {
  Buffer *buffer;
  const Specification *spec;
  const ChartStyle *style;
} ExpressionWriter;

// As an operand of `around`, so in brackets if it binds more weakly. TERM_OR never needs any.
void expression_write(const ExpressionWriter *writer, uint32_t root, TermKind around);
void expression_write_word(const ExpressionWriter *writer, uint32_t word);
void expression_write_value(const ExpressionWriter *writer, Type type, int64_t value);
