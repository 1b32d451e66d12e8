namespace Evenlight.Imaging;

/// <summary>Gives the members of a pack paths that stay within it, each its own.</summary>
internal sealed class MemberNames
{
    private readonly HashSet<string> given = new(StringComparer.Ordinal);
    private int escaping;

    public IEnumerable<string> Warnings => escaping == 0 ? [] : [$"has entries whose names lead outside it; they are left out ({escaping})"];

    /// <summary>Null for a folder, and for a name that leads outside.</summary>
    public string? Add(string written)
    {
        // Some Windows tools write backslashes, and tar begins with "./" or "/".
        string[] parts = [.. written.Split('/', '\\').Where(part => part is not ("" or "."))];
        if (parts.Length == 0 || written[^1] is '/' or '\\')
        {
            return null;
        }

        if (parts.Contains("..") || written.Contains('\0'))
        {
            escaping++;
            return null;
        }

        // A pack may hold one name twice, as when a clock is put back; neither frame is to be lost.
        string name = string.Join('/', parts), extension = Path.GetExtension(name), other = $"{name[..^extension.Length]}~{given.Count}{extension}";
        return given.Add(name) ? name : given.Add(other) ? other : null;
    }
}
