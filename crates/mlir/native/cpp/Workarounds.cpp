// Changes to optimised LLVM IR that keep it clear of the back end's faults.

#include "Workarounds.h"

#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/OptBisect.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace {
/// What `instruction` adds to a block's length for the back end: one for each
/// register of the widest vector that it takes or gives.
unsigned lengthOf(const Instruction &instruction,
                  const TargetTransformInfo &costs) {
  auto registers = [&](const Value *value) {
    Type *type = value->getType();
    return type->isVectorTy() ? costs.getNumberOfParts(type) : 1;
  };
  unsigned most = std::max(1U, registers(&instruction));
  for (const Value *operand : instruction.operand_values())
    most = std::max(most, registers(operand));
  // Combining the parts of wide loads can take cubic time, so fewer must meet.
  return isa<LoadInst>(instruction) && most > 1 ? 4 * most : most;
}

/// The back end schedules a block, and finds registers within it, in a time
/// that grows with the square of its length. So a long one is cut into pieces.
void splitLongBlocks(Module &module, const TargetMachine &machine) {
  constexpr unsigned piece = 512;
  for (Function &function : module) {
    TargetTransformInfo costs = machine.getTargetTransformInfo(function);
    SmallVector<Instruction *> cuts;
    for (BasicBlock &block : function) {
      auto body = make_range(block.getFirstNonPHIOrDbgOrAlloca(), block.end());
      unsigned left = 0, taken = 0;
      for (Instruction &instruction : body)
        left += lengthOf(instruction, costs);
      for (Instruction &instruction : body) {
        if (taken >= piece && left >= piece) {
          cuts.push_back(&instruction);
          taken = 0;
        }
        unsigned length = lengthOf(instruction, costs);
        taken += length;
        left -= length;
      }
    }
    // Taking a piece's address keeps it apart.
    for (Instruction *cut : cuts)
      BlockAddress::get(cut->getParent()->splitBasicBlock(cut));
  }
}

/// The operand that holds the mask of a masked load or store.
Use &maskOf(IntrinsicInst &access) {
  return access.getArgOperandUse(access.getType()->isVoidTy() ? 2 : 1);
}

constexpr unsigned sseBits = 128, avxBits = 256, avx512Bits = 512;

unsigned bitsOf(const Value *vector) {
  return vector->getType()->getPrimitiveSizeInBits();
}

/// A copy of `vector` of which the back end knows nothing. Each `registerBits`
/// of it pass through an empty piece of assembly.
Value *hidden(IRBuilder<> &builder, Value *vector, unsigned registerBits) {
  unsigned count = cast<FixedVectorType>(vector->getType())->getNumElements();
  unsigned perRegister =
      registerBits / vector->getType()->getScalarSizeInBits();
  SmallVector<Value *> registers;
  for (unsigned first = 0; first < count; first += perRegister) {
    unsigned taken = std::min(perRegister, count - first);
    Value *part = builder.CreateShuffleVector(
        vector, createSequentialMask(first, taken, perRegister - taken));
    auto *type = FunctionType::get(part->getType(), part->getType(), false);
    registers.push_back(
        builder.CreateCall(InlineAsm::get(type, "", "=v,0", false), part));
  }
  Value *all = registers.size() == 1 ? registers[0]
                                     : concatenateVectors(builder, registers);
  // The last register may have lanes to spare.
  return builder.CreateShuffleVector(all, createSequentialMask(0, count, 0));
}

/// The widest register of AVX-512 that `vector` fills, or else the narrowest.
unsigned registerBitsOf(const Value *vector) {
  return std::clamp(bit_floor(bitsOf(vector)), sseBits, avx512Bits);
}

/// Whether `shuffle` moves single bytes within a register of AVX-512.
bool permutesWideBytes(const ShuffleVectorInst &shuffle) {
  int start;
  bool takesWholeRuns = shuffle.isExtractSubvectorMask(start) ||
                        shuffle.isConcat() || shuffle.isIdentityWithPadding();
  return shuffle.getType()->getScalarType()->isIntegerTy(8) &&
         std::max(bitsOf(&shuffle), bitsOf(shuffle.getOperand(0))) >=
             avx512Bits &&
         !takesWholeRuns && getSplatIndex(shuffle.getShuffleMask()) < 0;
}

/// LLVM 22 never finishes some shuffles of 64 bytes, such as one that repeats
/// each, if it can see the arithmetic that makes them.
void hideShuffledBytes(Module &module) {
  for (Function &function : module)
    for (Instruction &instruction : instructions(function)) {
      auto *shuffle = dyn_cast<ShuffleVectorInst>(&instruction);
      if (!shuffle || !permutesWideBytes(*shuffle))
        continue;
      IRBuilder<> builder(shuffle);
      for (Use &bytes : shuffle->operands())
        if (!isa<Constant>(bytes) && bitsOf(bytes) >= sseBits)
          bytes = hidden(builder, bytes, registerBitsOf(bytes));
    }
}

/// For AVX-512, LLVM 22 merges a truncation into a masked store. If it then
/// finds that one lane is on, it writes all of that lane's wide element.
void hideStoredIntegers(Module &module) {
  for (Function &function : module)
    for (Instruction &instruction : instructions(function)) {
      auto *store = dyn_cast<IntrinsicInst>(&instruction);
      if (!store || store->getIntrinsicID() != Intrinsic::masked_store)
        continue;
      Use &value = store->getArgOperandUse(0);
      Type *element = value->getType()->getScalarType();
      if (!element->isIntegerTy() || element->isIntegerTy(64))
        continue;
      IRBuilder<> builder(store);
      value = hidden(builder, value, registerBitsOf(value));
    }
}

/// For AVX, LLVM 22 cuts a wide masked load into registers. If it then finds
/// that one's lanes are all off, it may load them all.
void hideWideMasks(Module &module) {
  for (Function &function : module)
    for (Instruction &instruction : instructions(function)) {
      auto *load = dyn_cast<IntrinsicInst>(&instruction);
      if (!load || load->getIntrinsicID() != Intrinsic::masked_load)
        continue;
      Use &mask = maskOf(*load);
      unsigned laneBits = load->getType()->getScalarSizeInBits();
      if (isa<Constant>(mask) || laneBits < 32 || bitsOf(load) <= avxBits)
        continue;
      IRBuilder<> builder(load);
      Value *lanes = builder.CreateSExt(
          mask, mask->getType()->getWithNewBitWidth(laneBits));
      mask = builder.CreateIsNeg(hidden(builder, lanes, avxBits));
    }
}

bool isLoad(IntrinsicInst &access) {
  return access.getIntrinsicID() == Intrinsic::masked_load;
}

/// The vector that a masked load or store moves.
Type *movedType(IntrinsicInst &access) {
  return isLoad(access) ? access.getType() : access.getArgOperand(0)->getType();
}

/// Whether `access` is a masked load or store that the processor lacks.
bool isEmulated(IntrinsicInst &access, const TargetTransformInfo &costs) {
  if ((!isLoad(access) && access.getIntrinsicID() != Intrinsic::masked_store) ||
      isa<Constant>(maskOf(access)))
    return false;
  Type *type = movedType(access);
  return type->getScalarSizeInBits() >= 8 &&
         !(isLoad(access) ? costs.isLegalMaskedLoad(type, Align(), 0)
                          : costs.isLegalMaskedStore(type, Align(), 0));
}

/// Ends the block of `builder` with a loop that copies the elements of `type`
/// whose `bits` are set, and then goes on to `done`.
void copySetLanes(IRBuilder<> &builder, Value *bits, Type *type, Value *from,
                  Value *to, BasicBlock *done) {
  BasicBlock *before = builder.GetInsertBlock();
  auto *loop =
      BasicBlock::Create(done->getContext(), "", done->getParent(), done);
  builder.CreateCondBr(builder.CreateIsNull(bits), done, loop);
  builder.SetInsertPoint(loop);
  PHINode *left = builder.CreatePHI(bits->getType(), 2);
  Value *lane = builder.CreateZExtOrTrunc(
      builder.CreateBinaryIntrinsic(Intrinsic::cttz, left, builder.getTrue()),
      builder.getInt64Ty());
  builder.CreateAlignedStore(
      builder.CreateAlignedLoad(type, builder.CreateGEP(type, from, lane),
                                Align()),
      builder.CreateGEP(type, to, lane), Align());
  Value *rest = builder.CreateAnd(
      left, builder.CreateSub(left, ConstantInt::get(bits->getType(), 1)));
  left->addIncoming(bits, before);
  left->addIncoming(rest, loop);
  builder.CreateCondBr(builder.CreateIsNull(rest), done, loop);
}

/// Replaces `access` by code that moves a whole vector if it can, and else the
/// set lanes one by one, through `room` on the stack.
void emulate(IntrinsicInst &access, Value *room) {
  Value *address = access.getArgOperand(isLoad(access) ? 0 : 1);
  Value *lanes =
      access.getArgOperand(isLoad(access) ? access.arg_size() - 1 : 0);
  auto *type = cast<FixedVectorType>(lanes->getType());
  IRBuilder<> builder(&access);
  Value *bits =
      builder.CreateBitCast(builder.CreateFreeze(maskOf(access)),
                            builder.getIntNTy(type->getNumElements()));
  Instruction *whole, *part;
  SplitBlockAndInsertIfThenElse(builder.CreateIsNull(builder.CreateNot(bits)),
                                access.getIterator(), &whole, &part);
  BasicBlock *start = part->getParent(), *done = start->splitBasicBlock(part);
  start->getTerminator()->eraseFromParent();
  builder.SetInsertPoint(start);
  builder.CreateAlignedStore(lanes, room, Align());
  copySetLanes(builder, bits, type->getElementType(),
               isLoad(access) ? address : room, isLoad(access) ? room : address,
               done);
  if (isLoad(access)) {
    builder.SetInsertPoint(&access);
    PHINode *source = builder.CreatePHI(address->getType(), 2);
    source->addIncoming(address, whole->getParent());
    source->addIncoming(room, done);
    access.replaceAllUsesWith(builder.CreateAlignedLoad(type, source, Align()));
  } else {
    builder.SetInsertPoint(whole);
    builder.CreateAlignedStore(lanes, address, Align());
  }
  access.eraseFromParent();
}

/// Replaces `access` by a call of a function that serves all of its type. The
/// mask goes as an integer, which is how the loop wants it.
void outline(IntrinsicInst &access) {
  IRBuilder<> builder(&access);
  Use &mask = maskOf(access);
  auto *lanes = cast<FixedVectorType>(mask->getType());
  SmallVector<Value *> arguments(access.args());
  arguments[mask.getOperandNo()] =
      builder.CreateBitCast(mask, builder.getIntNTy(lanes->getNumElements()));
  Function *intrinsic = access.getCalledFunction();
  std::string name = ("outlined." + intrinsic->getName()).str();
  Function *shared = access.getModule()->getFunction(name);
  if (!shared) {
    auto types = map_to_vector(arguments, std::mem_fn(&Value::getType));
    shared =
        Function::Create(FunctionType::get(access.getType(), types, false),
                         Function::InternalLinkage, name, access.getModule());
    IRBuilder<> body(BasicBlock::Create(access.getContext(), "", shared));
    SmallVector<Value *> operands(make_pointer_range(shared->args()));
    Value *&bits = operands[mask.getOperandNo()];
    bits = body.CreateBitCast(bits, lanes);
    Value *result = body.CreateCall(intrinsic, operands);
    body.CreateRet(result->getType()->isVoidTy() ? nullptr : result);
  }
  access.replaceAllUsesWith(builder.CreateCall(shared, arguments));
  access.eraseFromParent();
}

SmallVector<IntrinsicInst *> emulatedIn(Function &function,
                                        const TargetMachine &machine) {
  TargetTransformInfo costs = machine.getTargetTransformInfo(function);
  SmallVector<IntrinsicInst *> accesses;
  for (Instruction &instruction : instructions(function))
    if (auto *access = dyn_cast<IntrinsicInst>(&instruction))
      if (isEmulated(*access, costs))
        accesses.push_back(access);
  return accesses;
}

/// The back end would make a branch of each lane, which data mispredicts.
void emulateMasks(Module &module, const TargetMachine &machine) {
  // Several of its passes take a time that grows with the square of the loops.
  constexpr size_t mostInLine = 64;
  for (Function &function : module)
    if (auto all = emulatedIn(function, machine); all.size() > mostInLine)
      for (IntrinsicInst *access : all)
        outline(*access);
  for (Function &function : module) {
    DenseMap<Type *, Value *> rooms;
    for (IntrinsicInst *access : emulatedIn(function, machine)) {
      Value *&room = rooms[movedType(*access)];
      if (!room)
        room = IRBuilder<>(&function.front().front())
                   .CreateAlloca(movedType(*access));
      emulate(*access, room);
    }
  }
}

bool hasX86Features(const TargetMachine &machine, StringRef features) {
  return machine.getTargetTriple().isX86() &&
         machine.getMCSubtargetInfo()->checkFeatures(features);
}

/// A vector of several registers is there to interleave their chains of
/// results. The machine scheduler would run one chain after another, to save
/// registers. Only a loop whose sums fill many of them needs that.
class SchedulerGate : public OptPassGate {
public:
  SchedulerGate(Module &module, const TargetMachine &machine) {
    for (Function &function : module) {
      TargetTransformInfo costs = machine.getTargetTransformInfo(function);
      unsigned registers =
          costs.getNumberOfRegisters(costs.getRegisterClassForType(true));
      auto isCrowded = [&](BasicBlock &block) {
        unsigned carried = 0;
        for (PHINode &phi : block.phis())
          carried += phi.getType()->isVectorTy() ? lengthOf(phi, costs) : 0;
        return 2 * carried >= registers;
      };
      auto isWide = [&](Instruction &it) {
        return it.getType()->isFPOrFPVectorTy() && !isa<LoadInst>(it) &&
               lengthOf(it, costs) > 1;
      };
      if (any_of(instructions(function), isWide) &&
          none_of(function, isCrowded))
        interleaved.insert(("function (" + function.getName() + ")").str());
    }
  }

  bool isEnabled() const override { return true; }

  bool shouldRunPass(StringRef pass, StringRef unit) const override {
    return pass != "machine-scheduler" || !interleaved.contains(unit);
  }

private:
  StringSet<> interleaved;
};
} // namespace

void arr::avoidBackEndFaults(Module &module, const TargetMachine &machine) {
  emulateMasks(module, machine);
  if (hasX86Features(machine, "+avx512bw"))
    hideShuffledBytes(module);
  if (hasX86Features(machine, "+avx512f"))
    hideStoredIntegers(module);
  else if (hasX86Features(machine, "+avx"))
    hideWideMasks(module);
  splitLongBlocks(module, machine);
}

std::unique_ptr<OptPassGate> arr::schedulerGate(Module &module,
                                                const TargetMachine &machine) {
  return std::make_unique<SchedulerGate>(module, machine);
}
