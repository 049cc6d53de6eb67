using System.Buffers;
using System.Text;
using System.Text.Json;

namespace CutLift.Cli.Output;

/// <summary>One JSON object on one line. Its fields may be added to, but never changed or removed.</summary>
internal static class JsonLine
{
    public static string Of(Action<Utf8JsonWriter> writeFields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>A figure that does not exist, or is not finite, is null.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, string name, double? figure)
    {
        if (figure is double value && double.IsFinite(value))
        {
            json.WriteNumber(name, value + 0.0);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> fields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            fields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
