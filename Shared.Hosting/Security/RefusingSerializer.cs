using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Evenlight.Hosting;

/// <summary>
/// Takes the place of Akka's JSON fallback, which builds whatever type a message names. Strict serialization stops a
/// node from sending with that serializer, but not from receiving.
/// </summary>
internal sealed class RefusingSerializer : Serializer
{
    /// <summary>Akka passes the settings of the serializer that this replaces.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Config _)
        : base(system)
    {
    }

    public override int Identifier => 1;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType().Name} is no part of the protocol.");

    public override object FromBinary(byte[] bytes, Type type) => throw new SerializationException("JSON is no part of the protocol.");
}
