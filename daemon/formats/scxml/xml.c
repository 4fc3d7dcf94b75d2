#include "formats/scxml/xml.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

#include "syntax/text.h"

// What a prefix stood for before an element declared it anew.
typedef struct {
  const XmlElement *element;
  uint32_t prefix, namespace;
} Shadowed;

// Namespaces are resolved here, since Expat would copy a long one for every use of its prefix.
typedef struct {
  Importer *importer;
  XML_Parser parser;
  uint32_t start; // Of the part of the text that Expat sees.
  XmlElement *root, *open;
  unsigned depth;
  bool refused;
  Names prefixes, namespaces;
  Indices bound; // For each prefix, its namespace or NONE.
  ARRAY(Shadowed) shadowed;
  uint32_t root_namespace;
} Builder;

static Span current_span(const Builder *builder) {
#ifdef HAVE_EXPAT_64
  int64_t index = XML_GetCurrentByteIndex64(builder->parser);
  uint32_t length = (uint32_t)XML_GetCurrentByteCount64(builder->parser);
#else
  int64_t index = XML_GetCurrentByteIndex(builder->parser);
  uint32_t length = (uint32_t)XML_GetCurrentByteCount(builder->parser);
#endif
  uint32_t start = builder->start + (uint32_t)(index < 0 ? 0 : index);
  return (Span){start, start + length};
}

static void refuse(Builder *builder, const char *message) {
  if (!builder->refused)
    importer_error(builder->importer, current_span(builder), "%s", message);
  builder->refused = true;
  XML_StopParser(builder->parser, XML_FALSE);
}

static uint32_t prefix_number(Builder *builder, Text prefix) {
  uint32_t number = names_add(builder->importer->arena, &builder->prefixes, prefix);
  if (number == builder->bound.count)
    ARRAY_PUSH(builder->importer->arena, &builder->bound, NONE);
  return number;
}

static void bind_prefix(Builder *builder, Text prefix, Text namespace) {
  Arena *arena = builder->importer->arena;
  uint32_t number = prefix_number(builder, prefix);
  ARRAY_PUSH(arena, &builder->shadowed,
             (Shadowed){builder->open, number, builder->bound.items[number]});
  builder->bound.items[number] =
      namespace.length ? names_add(arena, &builder->namespaces, namespace) : NONE;
}

static Text copy_of(Arena *arena, const char *string) {
  size_t length = strlen(string);
  return (Text){arena_string(arena, string, length), length};
}

static void add_attribute(Builder *builder, const char *name, const char *value) {
  Arena *arena = builder->importer->arena;
  if (strcmp(name, "xmlns") == 0)
    bind_prefix(builder, text_of(""), text_of(value));
  else if (text_starts_with(text_of(name), "xmlns:"))
    bind_prefix(builder, text_of(strchr(name, ':') + 1), text_of(value));
  else
    ARRAY_PUSH(arena, &builder->open->attributes,
               (XmlAttribute){copy_of(arena, name), copy_of(arena, value)});
}

static void name_element(Builder *builder, const char *name) {
  const char *colon = strchr(name, ':');
  uint32_t prefix = prefix_number(builder, (Text){name, colon ? (size_t)(colon - name) : 0});
  uint32_t namespace = builder->bound.items[prefix];
  if (builder->open == builder->root)
    builder->root_namespace = namespace;
  builder->open->name = copy_of(builder->importer->arena, colon ? colon + 1 : name);
  builder->open->foreign = namespace == NONE ? colon && builder->open != builder->root
                                             : namespace != builder->root_namespace;
}

static void start_element(void *context, const char *name, const char **attributes) {
  Builder *builder = context;
  Arena *arena = builder->importer->arena;
  if (++builder->depth > XML_MOST_DEPTH)
    refuse(builder, arena_format(arena, "Elements may nest only %d deep.", XML_MOST_DEPTH));
  XmlElement *element = ARENA_NEW(arena, XmlElement, 1), *parent = builder->open;
  *element = (XmlElement){.span = current_span(builder), .content.arena = arena, .parent = parent};
  if (parent) {
    *(parent->last ? &parent->last->next : &parent->first) = element;
    parent->last = element;
  } else {
    builder->root = element;
  }
  builder->open = element;
  for (; *attributes; attributes += 2)
    add_attribute(builder, attributes[0], attributes[1]);
  name_element(builder, name);
}

static void end_element(void *context, const char *name) {
  (void)name;
  Builder *builder = context;
  for (; builder->shadowed.count; builder->shadowed.count--) {
    Shadowed last = builder->shadowed.items[builder->shadowed.count - 1];
    if (last.element != builder->open)
      break;
    builder->bound.items[last.prefix] = last.namespace;
  }
  builder->open = builder->open->parent;
  builder->depth--;
}

static void add_content(void *context, const char *bytes, int length) {
  Builder *builder = context;
  Text text = {bytes, (size_t)length};
  if (builder->open->content.bytes.count || text_trimmed(text).length)
    buffer_add(&builder->open->content, text);
}

// Entities can only be declared in a document type, so none is ever expanded or fetched.
static void start_doctype(void *context, const char *name, const char *system, const char *public,
                          int has_declarations) {
  (void)name;
  if (system || public || has_declarations)
    refuse(context, "A DOCTYPE that declares entities or names another file is not read. Delete "
                    "it, and write out any entities.");
}

const XmlElement *xml_read(Importer *importer, Text text) {
  Builder builder = {.importer = importer, .parser = XML_ParserCreate("UTF-8")};
  if (!builder.parser)
    abort();
  Text trimmed = text_trimmed(text);
  builder.start = trimmed.length ? (uint32_t)(trimmed.bytes - text.bytes) : 0;
  XML_SetUserData(builder.parser, &builder);
  XML_SetElementHandler(builder.parser, start_element, end_element);
  XML_SetCharacterDataHandler(builder.parser, add_content);
  XML_SetStartDoctypeDeclHandler(builder.parser, start_doctype);
  if (XML_Parse(builder.parser, trimmed.bytes, (int)trimmed.length, XML_TRUE) != XML_STATUS_OK) {
    enum XML_Error error = XML_GetErrorCode(builder.parser);
    refuse(&builder,
           arena_format(importer->arena, "This is not sound XML: %s.%s", XML_ErrorString(error),
                        error == XML_ERROR_INVALID_TOKEN
                            ? " In a value, write `<` as `&lt;` and `&` as `&amp;`."
                            : ""));
  }
  XML_ParserFree(builder.parser);
  return builder.refused ? NULL : builder.root;
}

FoundName xml_attribute(const XmlElement *element, const char *name) {
  FoundName found = {.text = text_of(""), .span = element->span};
  for (size_t at = 0; at < element->attributes.count; at++)
    if (text_is(element->attributes.items[at].name, name))
      found.text = text_trimmed(element->attributes.items[at].value);
  return found;
}

bool xml_is(const XmlElement *element, const char *name) {
  return !element->foreign && text_is(element->name, name);
}

static Text text_after(Text text, const char *end) {
  while (text.length && !text_starts_with(text, end))
    text = text_from(text, 1);
  return text.length ? text_from(text, strlen(end)) : text;
}

Text xml_root_name(Text text) {
  text = text_trimmed(text);
  while (text_starts_with(text, "<?") || text_starts_with(text, "<!")) {
    if (text_starts_with(text, "<!DOCTYPE ")) {
      text = text_from(text, strlen("<!DOCTYPE"));
      break;
    }
    text = text_trimmed(text_after(text, text_starts_with(text, "<!--") ? "-->" : ">"));
  }
  if (!text_starts_with(text, "<") && !text_starts_with(text, " "))
    return text_of("");
  size_t start = 1, end = 1;
  for (; end < text.length && !strchr(" \t\r\n/>[", text.bytes[end]); end++)
    if (text.bytes[end] == ':')
      start = end + 1;
  return text_slice(text, start, end);
}
