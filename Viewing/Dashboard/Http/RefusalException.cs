namespace Evenlight.Viewing;

/// <summary>Ends a request with an HTTP status and one sentence.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;
}
