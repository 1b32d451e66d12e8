using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>A chromagenic model as JSON.</summary>
internal static class ModelFile
{
    private const string Format = "evenlight-chromagenic-model";
    private const int Version = 1;

    public static byte[] Write(ChromagenicModel model)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("format", Format);
            json.WriteNumber("version", Version);
            json.WriteBoolean("generic", model.IsGeneric);
            WriteLights(json, "lights", model.Lights);
            WriteLights(json, "blends", model.Blends);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static ChromagenicModel Read(ReadOnlyMemory<byte> bytes, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..] : bytes);
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format) || format.GetString() != Format)
            {
                throw new InputException($"{name} is not a chromagenic model; 'chromagenic train' makes one.");
            }

            int version = root.GetProperty("version").GetInt32();
            if (version > Version)
            {
                throw new InputException($"The model {name} has version {version}, and this Evenlight reads up to {Version}; update it.");
            }

            var model = new ChromagenicModel(ReadLights(root, "lights"), ReadLights(root, "blends"), root.GetProperty("generic").GetBoolean());
            return version == Version && model.Lights.Length >= 2 && model.Lights.Concat(model.Blends).All(IsSound)
                ? model
                : throw new InputException($"The model {name} is damaged: some of its numbers are missing or impossible; train it again.");
        }
        catch (JsonException fault)
        {
            throw new InputException($"The model {name} is damaged, or is no model: it is not complete JSON.", fault);
        }
        catch (Exception fault) when (fault is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"The model {name} is damaged: a field is missing or of the wrong kind; train it again.", fault);
        }
    }

    private static bool IsSound(CandidateLight light) =>
        Vector3.GreaterThanAll(light.White, Vector3.Zero) && MathF.Abs(Vector3.Sum(light.White) - 1) < 0.01f
        && light.Kelvin is > 100 and < 1e6f
        && light.Transform.Length == 9 && Array.TrueForAll(light.Transform, float.IsFinite)
        && light.Clusters.Length > 0 && Array.TrueForAll(light.Clusters, cluster => cluster.IsSound());

    private static CandidateLight[] ReadLights(JsonElement root, string field) =>
    [
        .. root.GetProperty(field).EnumerateArray().Select(light => new CandidateLight(
            Numbers(light, "white") is [float red, float green, float blue] ? new(red, green, blue) : Vector3.Zero,
            light.GetProperty("kelvin").GetSingle(),
            Numbers(light, "transform"),
            [
                .. light.GetProperty("clusters").EnumerateArray().Select(cluster =>
                    new SurfaceCluster(cluster.GetProperty("share").GetSingle(), Numbers(cluster, "mean"), Numbers(cluster, "covariance"))),
            ])),
    ];

    [MethodImpl(Lanes.Kernel)]
    private static float[] Numbers(JsonElement parent, string field)
    {
        JsonElement array = parent.GetProperty(field);
        float[] numbers = new float[array.GetArrayLength()];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = array[i].GetSingle();
        }

        return numbers;
    }

    private static void WriteLights(Utf8JsonWriter json, string field, CandidateLight[] lights)
    {
        json.WriteStartArray(field);
        foreach (CandidateLight light in lights)
        {
            json.WriteStartObject();
            WriteNumbers(json, "white", [light.White.X, light.White.Y, light.White.Z]);
            json.WriteNumber("kelvin", light.Kelvin);
            WriteNumbers(json, "transform", light.Transform);
            json.WriteStartArray("clusters");
            foreach (SurfaceCluster cluster in light.Clusters)
            {
                json.WriteStartObject();
                json.WriteNumber("share", cluster.Share);
                WriteNumbers(json, "mean", cluster.Mean);
                WriteNumbers(json, "covariance", cluster.Covariance);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string field, float[] numbers)
    {
        json.WriteStartArray(field);
        Array.ForEach(numbers, json.WriteNumberValue);
        json.WriteEndArray();
    }
}
