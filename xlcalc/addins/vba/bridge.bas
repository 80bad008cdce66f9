Option Explicit
Option Private Module

' A reply that starts with this character is a refusal: mark, error number, 1 if it only repeats an error, reason.
Private Const REFUSAL_MARK As Long = 21
Private Const MOST_REASONS As Long = 8
Private Const VALUE_ERROR As Long = 2015

Private server As Object
Private listening As Boolean
Private reasons As String
Private reasonCount As Long

Public Function XlcalcCall(ByVal functionName As String, ByVal operands As Variant) As Variant
    Dim request() As Variant, reply As Variant, fields As Variant, i As Long
    On Error GoTo failed
    ReDim request(0 To UBound(operands) + 1)
    request(0) = functionName
    For i = 0 To UBound(operands)
        If IsObject(operands(i)) Then
            ' Value2 would silently give the first block alone.
            If operands(i).Areas.Count > 1 Then
                Remember functionName & ": argument " & (i + 1) & " must be one block of cells"
                XlcalcCall = CVErr(VALUE_ERROR)
                Exit Function
            End If
            request(i + 1) = operands(i).Value2
        ElseIf Not IsMissing(operands(i)) Then
            request(i + 1) = operands(i)
        End If
    Next i
    reply = Ask(request)
    If VarType(reply) = vbString Then
        If Left$(reply, 1) = Chr$(REFUSAL_MARK) Then
            fields = Split(reply, Chr$(REFUSAL_MARK), 4)
            If fields(2) = "0" Then Remember fields(3)
            reply = CVErr(CLng(fields(1)))
        End If
    End If
    XlcalcCall = reply
    Exit Function
failed:
    Remember "Python did not answer. Run 'xlcalc addin doctor'. (" & Err.Description & ")"
    XlcalcCall = CVErr(VALUE_ERROR)
End Function

' The server is kept, because XLPy reads its settings from disk each time. One that has died is started again.
Private Function Ask(ByVal request As Variant) As Variant
    If Not server Is Nothing Then
        On Error Resume Next
        Ask = server.CallUDF("xlcalc_udfs.excel_addin", "xlcalc_call", request)
        If Err.Number = 0 Then Exit Function
        On Error GoTo 0
        Set server = Nothing
    End If
    If GetConfig("INTERPRETER_WIN") = "" Then Err.Raise 1000, "xlcalc", "'xlcalc addin install' has not been run"
    Set server = XLPy()
    Ask = server.CallUDF("xlcalc_udfs.excel_addin", "xlcalc_call", request)
End Function

Private Sub Remember(ByVal reason As String)
    If Not listening Or reasonCount >= MOST_REASONS Or InStr(reasons, reason & vbLf) > 0 Then Exit Sub
    reasons = reasons & CallerAddress() & reason & vbLf
    reasonCount = reasonCount + 1
End Sub

Private Function CallerAddress() As String
    On Error Resume Next
    CallerAddress = Application.Caller.Worksheet.Name & "!" & Application.Caller.Address(False, False) & "  "
End Function

Public Sub XlcalcListen()
    reasons = ""
    reasonCount = 0
    listening = True
End Sub

Public Function XlcalcHeard() As String
    listening = False
    XlcalcHeard = reasons
End Function

Public Sub XlcalcDescribe(ByVal functionName As String, ByVal topic As String, ByVal summary As String, _
        ByVal notes As Variant)
    ' Help is a courtesy: the functions work without it.
    On Error Resume Next
    Application.MacroOptions Macro:=XlcalcMacro(ThisWorkbook, functionName), Description:=summary, _
        Category:=topic, ArgumentDescriptions:=notes
End Sub

Public Function XlcalcMacro(ByVal book As Object, ByVal macroName As String) As String
    XlcalcMacro = "'" & Replace(book.Name, "'", "''") & "'!" & macroName
End Function

' True for a workbook that carries these modules itself: only its ThisWorkbook has this property.
Public Function XlcalcIsSelfContained(ByVal book As Object) As Boolean
    On Error Resume Next
    XlcalcIsSelfContained = book.CarriesXlcalc
End Function
