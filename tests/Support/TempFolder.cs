namespace Evenlight.Tests;

/// <summary>An empty folder that is deleted with its contents when disposed.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("evenlight-test-").FullName;

    /// <summary>A path within the folder.</summary>
    public string this[string relative] => Path.Combine(Root, relative);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
