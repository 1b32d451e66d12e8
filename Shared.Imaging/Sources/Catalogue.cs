using System.IO.Hashing;
using System.Text;
using System.Text.Json;

namespace Evenlight.Imaging;

/// <summary>
/// Remembers what was slow to find out about an archive, such as the members of a compressed file. It is only a cache:
/// a record that is missing, damaged or of another format is made again.
/// </summary>
/// <param name="folder">Null to remember nothing.</param>
/// <param name="writes">False for those who only read a job's folder.</param>
internal sealed class Catalogue(string? folder, bool writes)
{
    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Json = new() { IgnoreReadOnlyProperties = true, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    public static Catalogue None { get; } = new(null, writes: false);

    /// <summary>Null unless it was kept for this very version.</summary>
    public T? Find<T>(string name, string version)
        where T : class
    {
        try
        {
            using FileStream? file = folder is not null && File.Exists(PathOf(name)) ? File.OpenRead(PathOf(name)) : null;
            return file is not null && JsonSerializer.Deserialize<Record<T>>(file, Json) is { Format: FormatVersion } found && found.Version == version ? found.Value : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    public T Keep<T>(string name, string version, T value)
    {
        if (writes)
        {
            WholeFile.Write(PathOf(name), temporary =>
            {
                using FileStream file = File.Create(temporary);
                JsonSerializer.Serialize(file, new Record<T>(FormatVersion, version, value), Json);
            });
        }

        return value;
    }

    private string PathOf(string name) => Path.Join(folder, $"{XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(name)):x32}.json");

    private sealed record Record<T>(int Format, string Version, T Value);
}
